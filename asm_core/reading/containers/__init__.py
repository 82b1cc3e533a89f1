"""Stage 1: from bytes, in whatever archive or encoding, to text or a sheet."""
