"""From what a user writes (configs, parameter files, tables) to validated settings."""
