"""Running the steps in one process, as `maxima`, `fit`, `fit_region` and `predict` do."""
