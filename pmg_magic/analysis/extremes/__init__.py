"""The least value of an invariant over the edge lengths."""
