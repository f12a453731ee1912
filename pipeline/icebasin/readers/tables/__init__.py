"""The small tables of a campaign, found by the names that their columns should have."""
