"""What force takes a body down or up through the ice?"""
