"""Graphs from files, from pasted text and from other programs' objects."""
