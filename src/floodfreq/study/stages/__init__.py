"""The stages of a study. Each module describes one, and `registry.py` lists them."""
