"""How fast does the ship go on her power, and in how thick ice?"""
