"""Stage 2: reduced runs become coefficients, each with draws that carry its uncertainty."""
