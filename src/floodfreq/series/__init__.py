"""Discharge records: grids, moving averages, maxima and screening."""
