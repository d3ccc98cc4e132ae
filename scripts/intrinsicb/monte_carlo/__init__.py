"""The paper's method: one seven-dimensional VEGAS integral for each multipole."""
