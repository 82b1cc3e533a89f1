"""Background solver jobs for the pages, and the cache of their results."""
