"""Stage 2: from text to a grid of cells, with its comments and header told apart."""
