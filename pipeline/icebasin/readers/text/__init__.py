"""Logs laid out as rows and columns of text."""
