"""A record's channels become zeros, windows, means and the features of a diagram."""
