"""Synthetic campaigns whose every result is worked out again here, one number at a time.

`ship`, `drift`, `punch` and `formulas` hold the truth in plain scalar Python, from the equations in docs/methods.md.
`basin` writes down what a basin would measure, and `answers` what each row of each result table must then hold.
None of them imports icebasin.
"""
