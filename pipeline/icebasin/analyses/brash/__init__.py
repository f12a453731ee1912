"""What power does a brash channel need, and what does its brash add to the loads in drifting ice?"""
