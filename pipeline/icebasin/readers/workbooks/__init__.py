"""Spreadsheets: their sheets as rows of text, which are then read as a text file is."""
