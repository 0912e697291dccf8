"""Values as formulas, and the blocks that a document is made of."""
