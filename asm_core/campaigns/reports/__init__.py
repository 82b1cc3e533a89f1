"""A pasted list or a file that says who adopted."""
