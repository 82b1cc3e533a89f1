"""Stage 4: from an EdgeTable's cells to nodes, direction and probabilities."""
