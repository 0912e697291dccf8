"""The words that announce a matrix. The language knows them without loading any format."""

MATRIX_KINDS = ("laplacian", "intersection", "adjacency")
