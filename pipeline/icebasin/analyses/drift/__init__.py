"""What loads does drifting ice put on the ship, and does she hold her course?"""
