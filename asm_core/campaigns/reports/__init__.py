"""Parsers for adoption reports: pasted lists or files that say who adopted."""
