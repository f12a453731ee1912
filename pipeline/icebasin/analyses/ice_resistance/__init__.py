"""How does the resistance of the ice depend on its thickness, its strength and the speed?"""
