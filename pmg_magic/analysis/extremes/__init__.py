"""The least and the greatest value of an invariant per length."""
