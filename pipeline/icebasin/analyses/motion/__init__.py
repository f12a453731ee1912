"""How long does the ship take to gather way and to stop?"""
