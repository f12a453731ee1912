"""Stage 1: a campaign folder becomes validated tables in SI and a mean for each steady segment."""
