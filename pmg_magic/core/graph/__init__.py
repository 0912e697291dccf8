"""A graph as arrays, how one is put together, and its blocks and points."""
