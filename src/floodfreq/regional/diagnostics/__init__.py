"""Whether the regional models' assumptions hold, and what the models have learnt."""
