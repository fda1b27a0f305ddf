"""The results folder, its tables and its stored models."""
