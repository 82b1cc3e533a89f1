"""Summaries of runs: tables, confidence intervals and findings. Nothing here runs a policy."""
