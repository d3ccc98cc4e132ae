# Three telescopes, for the target `forecast`. The model `fiducial` has the defaults, which are about those of PICO.

# The Planck 2018 best fit, as in planck.yaml.
cosmology:
  H0: 67.32
  ombh2: 0.022383
  omch2: 0.12011
  logA: 3.0448
  ns: 0.96605
  tau_reio: 0.0543
  YHe: 0.2454
  TCMB: 2.7255
  nnu: 3.046
  m_nu: 0.06

reionization:
  gas: nonlinear
  bubble_radius: 5 # Mpc

# The noise is in muK arcmin, and the beam in arcmin.
models:
  ground:
    telescope: {noise: 1, beam: 23, f_sky: 0.03, l_min: 30, l_max: 300, residual_lensing: 0.1}
  satellite:
    telescope: {noise: 2.2, beam: 30, f_sky: 0.5, l_min: 2, residual_lensing: 0.5}
