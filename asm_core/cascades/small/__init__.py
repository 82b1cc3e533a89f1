"""Gains where cascades are small: one kept sample serves every step, world and l."""
