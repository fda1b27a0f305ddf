"""From a file to columns of text, numbers and times, whatever they mean."""
