"""The background and its recombination history."""
