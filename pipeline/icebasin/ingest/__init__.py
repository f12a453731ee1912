"""A folder, or DataFrames, become validated tables in SI and a mean for each steady segment."""
