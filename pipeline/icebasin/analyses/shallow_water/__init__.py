"""What does the ship lose on running from deep water into the shallows?"""
