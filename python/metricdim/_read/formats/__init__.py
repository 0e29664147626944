"""One file for each format, and the `registry` that chooses among them."""
