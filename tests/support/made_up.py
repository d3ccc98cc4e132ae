"""Results that do what the paper says, to test the claims with."""

from types import SimpleNamespace

import numpy as np
import xarray as xr

ELL = xr.DataArray(np.arange(2, 2001), dims="ell", coords={"ell": np.arange(2, 2001)})


def bump(centre, width=150):
    return np.exp(-(((ELL - centre) / width) ** 2) / 2)


def spectrum(vector, tensor):
    """C_l from two D_l."""
    return xr.concat([vector, tensor], xr.DataArray([1, 2], dims="m")) / (ELL * (ELL + 1.0))


def as_in_the_paper():
    cl = spectrum(bump(750) + 0.9 * bump(1250), bump(900, 600) / 9)
    total, r = cl.sum("m"), 1e-6 * 200 ** ((ELL - 200) / 800)
    power = xr.DataArray([8128, 14.6, 0.01], {"multipole": ["I2", "E2", "B2"]})
    table = xr.Dataset({"power": power.expand_dims(sources=["all", "velocity_dipole"]), "tight_coupling": 8063})
    changes = [0.03 * ELL / 2000, 0.02 * bump(100), 0.001 + 0 * ELL]
    return {
        "history": SimpleNamespace(eta_ini=0.464, eta_rec=286.7, eta_0=14000, a=lambda eta: 0.002064),
        "table": table.expand_dims(m=[2]),
        "cl": cl,
        "dipole": 0.85 * cl,
        "comparison": xr.Dataset({"cl_bb_tensor": total / r, "cl_bb_lensing": 1e5 * total}),
        "change": xr.concat(changes, xr.DataArray(["n_l", "eta_fs", "k_max"], dims="setting")).expand_dims(m=[1, 2]),
    }
