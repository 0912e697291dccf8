"""Questions about all the lengths of a graph at once."""
