"""Solver work for the pages: run on threads, and kept for the next request."""
