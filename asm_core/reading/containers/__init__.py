"""From bytes, in whatever archive or encoding, to text or a sheet."""
