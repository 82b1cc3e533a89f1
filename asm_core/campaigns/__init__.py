"""Real campaigns: whom to contact, what came of it, and the file that keeps both."""
