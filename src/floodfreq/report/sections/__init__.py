"""The sections of the page. Each has its figures, text and template in one folder."""
