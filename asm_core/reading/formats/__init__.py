"""Stage 3: one parser for each format, each returning an EdgeTable."""
