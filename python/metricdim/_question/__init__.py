"""A graph with its options, checked and translated for the core."""
