"""What does a ridge cost the ship, and does she get through it?"""
