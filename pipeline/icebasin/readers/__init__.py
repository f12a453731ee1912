"""Reading logs and tables as acquisition systems and spreadsheets saved them. Knows nothing of runs or fits."""
