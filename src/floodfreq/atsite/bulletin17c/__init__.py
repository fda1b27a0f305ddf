"""Bulletin 17C (England et al. 2019): log-Pearson III by the expected moments algorithm, as PeakFQ applies it."""
