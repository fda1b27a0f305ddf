"""What the stages' jobs do with tables. The planning of an unchanged study imports none of it."""
