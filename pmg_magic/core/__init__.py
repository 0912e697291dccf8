"""The mathematics, in the modules beside this one. The subpackages hold the machinery that runs it."""
