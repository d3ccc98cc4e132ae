"""The layers of a config: models, scans and sweeps."""
