"""Where does the uncertainty of the main results come from, and which further test would narrow it?"""
