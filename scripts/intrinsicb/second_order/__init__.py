"""Second-order perturbations: sources, Green functions and their integrals."""
