"""Objectives: the interface through which a policy sees what it maximises, and custom ones."""
