"""The built-in families, and the stable graphs of a genus."""
