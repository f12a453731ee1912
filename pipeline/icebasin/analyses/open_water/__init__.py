"""What is the hull's resistance in ice-free water?"""
