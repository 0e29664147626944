"""Results as files: tables of distance codes, and pictures."""
