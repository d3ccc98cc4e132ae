"""What is built from many runs or for the paper: scans, budgets, illustrations, claims."""
