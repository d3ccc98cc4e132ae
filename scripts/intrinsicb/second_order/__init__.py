"""The second-order equations alone: terms, sources and the linear system."""
