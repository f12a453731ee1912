"""Logs in binary formats: TDMS, MATLAB, HDF5 and parquet."""
