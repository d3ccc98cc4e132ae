"""The B mode of the second-order collision term at reionization. docs/reionization.md has the equations."""
