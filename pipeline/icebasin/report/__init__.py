"""Pages, tables and charts in general. What they say of an analysis comes from that analysis's `chapter.py`."""
