"""Cross-validation, the comparison of models and the selection of descriptors."""
