"""Design hydrographs, level-pool routing, and the frequency of a reservoir's level."""
