"""Stage 2: parsing of text into a grid of cells, with comments and the header identified."""
