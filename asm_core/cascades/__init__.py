"""The independent cascade model: its worlds, and estimates of expected gains."""
