"""A visitor's set-up: its parameters and URL, their files, and the problem that these define."""
