"""The steps from inputs and options to tables and curves. A study runs them on disk, and a command in memory."""
