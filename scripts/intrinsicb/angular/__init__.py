"""Angular algebra: couplings, rotations, radial functions and closing relations. No cosmology."""
