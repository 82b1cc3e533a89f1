"""The graphs that can be picked by name."""
