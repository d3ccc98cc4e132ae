"""The fast method: Green functions, Gauss rules over triangles, and the projection onto multipoles."""
