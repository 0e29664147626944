"""From text to cells, and what the rows and columns of a table mean."""
