"""The expression syntax, which the description language and text lengths share."""
