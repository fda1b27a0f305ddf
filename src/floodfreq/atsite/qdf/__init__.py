"""Flood-duration-frequency (QDF) models: Barna et al. (2023), paper I of Barna (2024)."""
