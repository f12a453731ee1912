"""How does the hull change the propellers' thrust and torque, and they its resistance?"""
