"""A program written against version 1.0.0, with each of its public names, arguments and keys. Never adapt it.

`python program.py` runs it in the current folder, with whichever version is installed.
"""

import warnings
from pathlib import Path

import numpy as np

import intrinsicb

NUMERICS = {
    "l_max": 40, "n_l": 2, "eta_fs": 450, "k_max": 0.01, "closure": "closing_relations", "l_cut": 5, "n_a": 24,
    "n_k": 6, "triangle_boost": 0.5, "solver_boost": 0.5, "bessel_boost": 1, "l_boost": 0.5,
}  # fmt: skip
COSMOLOGY = {
    "H0": 68, "Omega_b": 0.05, "Omega_cdm": 0.25, "T_cmb": 2.72, "Y_p": 0.25, "N_eff": 3.046, "m_nu": 0.06,
    "N_massive": 1, "A_s": 2e-9, "n_s": 0.97, "k_pivot": 0.05, "tau_reio": 0.05,
}  # fmt: skip
SPELLINGS = {
    "h": 0.68, "omega_b": 0.022, "ombh2": 0.022, "Omega_c": 0.25, "omega_cdm": 0.12, "omega_c": 0.12, "omch2": 0.12,
    "TCMB": 2.72, "YHe": 0.25, "nnu": 3.046, "mnu": 0.06, "num_massive_neutrinos": 2, "As": 2e-9, "logA": 3.0,
    "ln10^{10}A_s": 3.0, "ln_A_s_1e10": 3.0, "ns": 0.97, "pivot_scalar": 0.002, "tau": 0.05,
    "omk": 0, "Omega_k": 0, "w": -1, "wa": 0, "nrun": 0, "alpha_s": 0,
}  # fmt: skip
GROUPS = ["velocity_dipole", "velocity_multipoles", "modulation", "perturbed_recombination"]
COMMON = {"precision": "fast", "recombination": {"version": "1.5"}, "direct_b_source": False}
VEGAS = {"ell": [20], "evaluations": 1000, "seed": 3}
THREE_POINT = {"ell": [8, 5, 5], "m": [1, -1], "k": 0.002}
PARAMETER_FILES = {
    "class.ini": "h = 0.67\nomega_b = 0.022\nomega_cdm = 0.12\nN_ur = 2.0308\nN_ncdm = 1\nm_ncdm = 0.06\nYHe = 0.245\n"
    "tau_reio = 0.054\nA_s = 2.1e-9\nn_s = 0.966\n",
    "camb.ini": "hubble = 67\nombh2 = 0.022\nomch2 = 0.12\nomnuh2 = 0\nomk = 0\ntemp_cmb = 2.7255\n"
    "helium_fraction = 0.245\nmassless_neutrinos = 3.044\nmassive_neutrinos = 0\nscalar_amp(1) = 2.1e-9\n"
    "scalar_spectral_index(1) = 0.96\nreionization = F\n",
}
CONFIG = {
    "cosmology": COSMOLOGY,
    "numerics": NUMERICS,
    "sources": "all",
    "spectra": ["BB"],
    "method": "quadrature",
    "vegas": VEGAS,
    "three_point": THREE_POINT | {"n_side": 4},
    **COMMON,
    "models": {
        **{f"spelling{n}": {"cosmology": {key: value}} for n, (key, value) in enumerate(SPELLINGS.items())},
        **{name[:-4]: {"cosmology": {"file": name, "n_s": 0.9}} for name in PARAMETER_FILES},
        **{f"recfast{v}": {"recombination": {"version": v}} for v in ("1.4", "1.5", "1.5.2")},
        **{name: {"numerics": {"closure": name}} for name in ("truncation", "long_hierarchy")},
        **{name: {"precision": name} for name in ("default", "converged")},
        **{name: {"sources": name} for name in ("complete_collision", *GROUPS)},
        "table": {"recombination": {"table": "x_e.txt"}},
        "monte_carlo": {"method": "vegas"},
    },
    "scans": {key: [value] for key, value in NUMERICS.items() if key != "closure"},
    "sweep": {"omega_b": [0.021, 0.023], "n_s": [0.95]},
}


def write_inputs():
    for name, text in PARAMETER_FILES.items():
        Path(name).write_text(text)
    z = np.arange(100.0, 3500, 20)
    np.savetxt("x_e.txt", np.c_[z, 3e-4 + 1.08 / (1 + np.exp((1300 - z) / 80))])


def error_of(call, *arguments, **keys):
    try:
        call(*arguments, **keys)
    except intrinsicb.IntrinsicbError as error:
        return error
    return None


def main():
    write_inputs()
    spectrum = intrinsicb.compute_spectrum(COSMOLOGY, NUMERICS, GROUPS, threads=2, spectra=["EE", "TT", "TE"], **COMMON)
    for name in ("bb", "ee", "tt", "te"):
        for form in ("cl", "dl"):
            assert spectrum[f"{form}_{name}"].dims == ("m", "ell")
            np.testing.assert_allclose(spectrum[f"{form}_{name}_total"], spectrum[f"{form}_{name}"].sum("m"))
    assert spectrum.ell.values.tolist() == list(range(2, 41)) and spectrum.m.values.tolist() == [1, 2]
    assert spectrum.attrs["intrinsicb_version"] == intrinsicb.__version__

    spectrum.to_netcdf("mine.nc")
    assert intrinsicb.load("mine.nc").identical(spectrum) and intrinsicb.load(path=Path("mine.nc")).kind == "spectrum"

    own = {"cosmology": {"file": "class.ini"}, "numerics": NUMERICS, "sources": "all"}
    sampled = intrinsicb.compute_spectrum(**own, recombination={"table": "x_e.txt"}, method="vegas", vegas=VEGAS)
    assert {"cl_bb", "cl_bb_error", "dl_bb_error", "chi2_per_dof", "Q"} <= set(sampled) and sampled.ell.item() == 20

    split = intrinsicb.compute_source_groups(COSMOLOGY, NUMERICS, GROUPS[::2], threads=1, **COMMON)
    assert split.cl_bb_parts.dims == ("group", "other_group", "m", "ell") and "cl_bb_no_direct" in split
    np.testing.assert_allclose(split.cl_bb_parts.sum(["group", "other_group"]), split.cl_bb, rtol=1e-2)

    sides = {"k1": 0.002, "k2": [0.001, 0.009]}
    three = intrinsicb.compute_three_point(
        COSMOLOGY, NUMERICS, "all", threads=1, three_point=THREE_POINT, **sides, **COMMON
    )
    assert three.three_point.sel(fields="BTT", m=2).dims == ("k1", "k2") and {"kernel", "leg1", "leg2"} <= set(three)
    assert three.is_triangle.values.tolist() == [[True, False]]

    error = error_of(intrinsicb.compute_spectrum, {"H0": -1})
    assert isinstance(error, intrinsicb.ConfigError) and isinstance(error, ValueError)
    assert isinstance(error_of(intrinsicb.load, "x_e.txt"), intrinsicb.DatasetError)
    assert issubclass(intrinsicb.NumericalError, ArithmeticError)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main()
