"""The regional models. `registry.py` lists them."""
