"""Real seeding campaigns: seed selection, observed adoptions, and saving and loading."""
