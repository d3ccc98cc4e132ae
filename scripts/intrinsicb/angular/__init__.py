"""Angular algebra and hierarchies: couplings, rotations, radial functions and closures. No cosmology."""
