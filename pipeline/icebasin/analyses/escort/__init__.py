"""What power does the ship need among the floes left by two icebreakers?"""
