"""What takes many runs: scans, sweeps, the error budget and the benchmark."""
