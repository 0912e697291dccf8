"""Graphs from the mathematical objects that people already have."""
