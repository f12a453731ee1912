"""What are R_IS and A, and the coefficients k_S and k_d of the load along the waterline?"""
