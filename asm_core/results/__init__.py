"""Reporting on runs: tables, intervals and findings. Nothing here runs a policy."""
