"""What the methods are fitted to: water years, durations, years of floods, and peaks over a threshold."""
