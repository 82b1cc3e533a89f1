"""Exact values on tiny instances, by listing every outcome."""
