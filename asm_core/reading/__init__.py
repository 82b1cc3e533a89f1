"""Reads graph and cost files as people have them. See docs/files.md."""
