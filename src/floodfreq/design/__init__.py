"""One recommended curve for each station."""
