"""CAMB as the reference, set up without the package's own `camb_parameters`."""

import camb


def camb_for(cosmology, **accuracy):
    """No reionization, no lensing, and Recfast 1.5.2."""
    c, h2 = cosmology, (cosmology.H0 / 100) ** 2
    parameters = camb.set_params(
        H0=c.H0,
        ombh2=c.Omega_b * h2,
        omch2=c.Omega_cdm * h2,
        TCMB=c.T_cmb,
        YHe=c.Y_p,
        nnu=c.N_eff,
        mnu=c.m_nu,
        num_massive_neutrinos=c.N_massive * (c.m_nu > 0),
        As=c.A_s,
        ns=c.n_s,
        nrun=c.n_run,
        pivot_scalar=c.k_pivot,
        DoLensing=False,
        **accuracy,
    )
    if (c.w0, c.wa) != (-1, 0):
        parameters.DarkEnergy = camb.dark_energy.DarkEnergyPPF(w=c.w0, wa=c.wa)
    parameters.Recomb.set_params(recfast_approx_model="planck")
    parameters.Reion.Reionization = False
    return parameters


def by_name(cls):
    """CAMB's columns of spectra."""
    return dict(zip(("TT", "EE", "BB", "TE"), cls.T, strict=True))


def potential_per_curvature(cosmology):
    """Ma and Bertschinger 1995, (98), in the radiation era."""
    neutrinos = cosmology.N_eff * 7 / 8 * (4 / 11) ** (4 / 3)
    return 10 / (15 + 4 * neutrinos / (1 + neutrinos))
