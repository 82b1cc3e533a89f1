"""Data for the replays and network views that the project's JavaScript draws in the browser."""
