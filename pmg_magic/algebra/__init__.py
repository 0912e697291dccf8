"""Numbers, symbols, fields and rational functions. Nothing here knows what a graph is."""
