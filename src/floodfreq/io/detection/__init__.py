"""Which columns and rows of a table hold what: times, stations, discharge and its unit."""
