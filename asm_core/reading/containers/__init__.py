"""Stage 1: unpacking and decoding, from bytes to text or a sheet."""
