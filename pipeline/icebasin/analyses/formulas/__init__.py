"""What do the standard formulas give for this ship, beside the tests or in their place?"""
