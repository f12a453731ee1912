"""How does the prediction follow from each run scaled by λ³?"""
