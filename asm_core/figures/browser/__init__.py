"""Data for the pictures that our own scripts draw in the browser: replays and networks."""
