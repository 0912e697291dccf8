"""Pictures of graphs and of sweeps.

`geometry.layout` places the vertices, routes the edges and sets the labels. The `Drawing` that it returns
is only strokes, dots and labels, which `raster` paints for the screen, `figure` paints for files with
matplotlib, and `tikz` writes for LaTeX.
"""
