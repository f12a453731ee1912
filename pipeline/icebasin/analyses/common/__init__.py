"""What all the analyses are built from."""
