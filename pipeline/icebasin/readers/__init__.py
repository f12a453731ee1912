"""Reading logs and tables as acquisition systems and spreadsheets saved them. Knows nothing of runs or fits.

The ways in are `record.read_record`, `tables.read.read_table`, `calibration.fit_calibration` and
`description.describe`. Among the folders, `workbooks` builds on `text`, `tables` on both, and `binary` on none.
"""
