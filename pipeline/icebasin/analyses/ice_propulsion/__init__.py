"""What do propulsion runs in ice show beside the ice-free ones and the towed ones?"""
