"""Stage 3: coefficients become full-scale tables."""
