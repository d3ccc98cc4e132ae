"""First-order perturbations."""
