"""Stage 4: interpretation of an EdgeTable as nodes, direction and propagation probabilities.

A "product" is a task: one propagation probability for each arc. A "log" is a table of contact
events, which is aggregated into one task for each period or layer.
"""
