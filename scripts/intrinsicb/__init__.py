"""CMB B-mode polarization from second-order Thomson scattering."""
