"""Draws, scatter and regression. Nothing here knows of ships."""
