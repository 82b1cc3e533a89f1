"""Readers for graph and cost files, which detect the format and layout. See docs/files.md."""
