"""What a visitor has chosen: its parameters, its URL, their files, and the problem they make."""
