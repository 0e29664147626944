"""What every other folder speaks of: graphs, options, solutions and errors, and their words."""
