"""A program written against version 1.1.0, with what that added to `program.py`. Never adapt it.

`python program_2.py` runs it in the current folder, with whichever version is installed.
"""

import warnings

import camb
import numpy as np

import intrinsicb

NUMERICS = {"l_max": 30, "n_l": 2, "eta_fs": 600, "k_max": 0.01, "l_cut": 5, "n_a": 24, "n_k": 6, "triangle_boost": 0.5}
REIONIZATION = {
    "width": 0.8, "frequency": 90, "l_exact": 20, "k_max": 1, "field_boost": 0.5, "projection_boost": 0.5,
    "camb_boost": 0.5,
}  # fmt: skip
DERIVED = {
    "cosmomc_theta": 0.0104, "theta_MC": 0.0104, "100*theta_MC": 1.04, "theta_MC_100": 1.04, "thetastar": 0.0104,
    "theta_star": 0.0104, "100*theta_star": 1.04, "theta_star_100": 1.04, "theta_s": 0.0104, "100*theta_s": 1.04,
    "theta_s_100": 1.04, "sigma8": 0.8, "S8": 0.8, "z_reio": 8, "zrei": 8, "z_re": 8, "Y_p": "BBN",
}  # fmt: skip
CONFIG = {
    "cosmology": {"omega_b": 0.022, "omega_cdm": 0.12, "tau_reio": 0.05},
    "numerics": NUMERICS,
    "reionization": REIONIZATION,
    "models": {
        **{f"derived{n}": {"cosmology": {key: value}} for n, (key, value) in enumerate(DERIVED.items())},
        "whole": {"sources": "intrinsic", "spectra": ["BB", "EE"]},
    },
    "sweep": {"z_reio": [7, 9], "n_s": [0.95]},
}


def main():
    from_camb = camb.set_params(H0=68, ombh2=0.022, omch2=0.12, tau=0.05, As=2e-9, ns=0.96)
    whole = intrinsicb.compute_spectrum(from_camb, NUMERICS, "intrinsic", spectra="EE", precision="fast")
    assert whole.cl_bb.dims == whole.dl_ee.dims == ("m", "ell") and (whole.dl_bb_total > 0).all()

    for_classy = {"h": 0.68, "omega_b": 0.022, "omega_cdm": 0.12, "N_ur": 3.044, "YHe": 0.245, "output": "tCl"}
    split = intrinsicb.compute_source_groups({"file": for_classy, "n_s": 0.9}, NUMERICS, sources="intrinsic")
    assert {"metric", "propagation", "degree_of_polarization"} < set(split.group.values)

    late = intrinsicb.compute_reionization(
        cosmology={"z_reio": 8},
        numerics={"l_max": 30},
        threads=2,
        precision="fast",
        recombination={"version": "1.5"},
        reionization=REIONIZATION,
    )
    assert late.kind == "reionization" and late.ell.values.tolist() == list(range(2, 31))
    np.testing.assert_allclose(late.z_re, 8, rtol=1e-2)
    for form in ("cl", "dl"):
        parts = late[f"{form}_bb_parts"]
        assert parts.dims == ("term", "ell") and late[f"{form}_bb_lensing_cross"].dims == ("ell",)
        assert parts.term.values.tolist() == ["scattering", "screening", "kinetic", "remainder"]
        np.testing.assert_allclose(late[f"{form}_bb_total"], parts.sum("term"))

    try:
        intrinsicb.compute_reionization()
    except intrinsicb.ConfigError as error:
        assert "tau_reio" in str(error)
    else:
        raise AssertionError("a universe without reionization was not refused")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main()
