"""Flood peak, volume and duration together (Johansen 2004)."""
