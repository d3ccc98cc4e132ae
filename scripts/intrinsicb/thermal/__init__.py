"""The background, its recombination history, and the grids that follow them."""
