"""Models that carry floods to ungauged sites, and their cross-validation."""
