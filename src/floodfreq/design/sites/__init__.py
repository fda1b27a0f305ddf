"""The floods of a site that has no gauge of its own."""
