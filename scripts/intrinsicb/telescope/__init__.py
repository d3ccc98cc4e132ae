"""What a telescope sees: the flat sky, the observed power, the bispectrum, the noise and the forecast."""
