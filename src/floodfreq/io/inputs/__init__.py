"""Each kind of input: records, maxima, catchments, history, weather and events."""
