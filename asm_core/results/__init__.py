"""Running policies, and what comes of it: traces, sweep tables and findings."""
