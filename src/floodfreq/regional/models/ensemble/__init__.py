"""`ensemble`: floodfreq's own regional model, consistent across durations by construction."""
