"""What users get: spectra, their splits, the three-point function, comparisons and the summary."""
