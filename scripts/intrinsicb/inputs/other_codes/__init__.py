"""Cosmological parameters as CAMB, CLASS and others spell them."""
