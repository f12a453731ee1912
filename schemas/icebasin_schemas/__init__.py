"""Every table that icebasin reads or writes. A column is declared once; validation and metadata follow from that."""

from icebasin_schemas.table import Column, Table

__all__ = ["Column", "Table"]
