"""Datasets and files."""
