"""Ready-made regions: models of the built-in data that are fitted on their first use, and then kept."""
