"""From bytes to text: opening, decompressing and decoding a file, within limits."""
