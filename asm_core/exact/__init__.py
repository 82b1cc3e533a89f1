"""Exact policy values on tiny instances, by enumerating every outcome."""
