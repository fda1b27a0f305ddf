"""Ways of fitting a function to descriptors, which know nothing of floods."""
