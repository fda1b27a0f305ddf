"""What the regional steps share: the descriptors, the predictors of each model, and the stored models."""
