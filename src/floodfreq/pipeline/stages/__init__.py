"""When each step runs, what it depends on and what it gives. Each module describes one stage."""
