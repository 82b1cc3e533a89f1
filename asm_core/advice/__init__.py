"""Plan selection: from a sweep and the user's constraints to one recommended plan."""
