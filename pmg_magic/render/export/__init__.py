"""Files for a paper, and for other programs."""
