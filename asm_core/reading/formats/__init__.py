"""Stage 3: one reader for each format, each giving an EdgeTable."""
