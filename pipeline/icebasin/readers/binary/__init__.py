"""Workbooks, and logs in binary formats."""
