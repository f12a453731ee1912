"""What is the ship's whole resistance, straight ahead?"""
