"""The spectrum as users get it: totals, D_l, the equivalent r and text tables."""

import io
from collections.abc import Mapping

import numpy as np
import xarray as xr

from intrinsicb.settings.keys import Settings
from intrinsicb.storage.datasets import stamped

CAMB_COLUMNS = ("TT", "EE", "BB", "TE")


def _described(values: xr.DataArray, units: str, long_name: str) -> xr.DataArray:
    values.attrs = {"units": units, "long_name": long_name}
    return values


def finish_spectrum(settings: Settings, integrated: xr.Dataset, tensors: xr.Dataset | None = None) -> xr.Dataset:
    """Add the derived quantities to what either integrator gives. The equivalent r needs CAMB's `tensors`."""
    result = integrated.copy()
    to_dl = result.ell * (result.ell + 1.0) / (2 * np.pi) * (1e6 * settings.cosmology.T_cmb) ** 2
    for name in settings.spectra:
        cl, short = result[f"cl_{name.lower()}"], name.lower()
        result[f"cl_{short}_total"] = _described(cl.sum("m"), "1", f"C_l^{name}, m = 1 and 2 summed")
        result[f"dl_{short}"] = _described(cl * to_dl, "uK^2", f"l(l+1) C_l^{name} / 2 pi")
        result[f"dl_{short}_total"] = _described(cl.sum("m") * to_dl, "uK^2", f"D_l^{name}, m = 1 and 2 summed")
    if "cl_bb_error" in result:
        result["dl_bb_error"] = _described(result.cl_bb_error * to_dl, "uK^2", "standard error of dl_bb")
    if tensors is not None and "cl_bb_tensor" in tensors:
        ratio = result.cl_bb_total / tensors.cl_bb_tensor.sel(ell=result.ell)
        result["r_equivalent"] = _described(ratio, "1", "tensor-to-scalar ratio with the same C_l^BB")
    result = stamped(result, "spectrum", settings)
    return result if tensors is None else result.assign_attrs(camb_version=tensors.camb_version)


def text_table(spectrum: xr.Dataset) -> str:
    """L and D_l, with the part of each helicity, for `numpy.loadtxt`."""
    columns: dict[str, xr.DataArray] = {}
    for name in ("BB", "EE", "TT", "TE"):
        if (dl := spectrum.get(f"dl_{name.lower()}")) is not None:
            columns |= {name: dl.sum("m"), f"{name}_m1": dl.sel(m=1), f"{name}_m2": dl.sel(m=2)}
    if "dl_bb_error" in spectrum:
        columns |= {f"BB_m{m}_error": spectrum.dl_bb_error.sel(m=m) for m in (1, 2)}
    return dl_table(spectrum, columns, "Totals are the sum of |m| = 1 and 2.")


def camb_table(spectrum: xr.Dataset) -> str:
    """The totals of any dataset with a `dl_bb_total`, for a program that reads CAMB's tables."""
    nothing = xr.zeros_like(spectrum.dl_bb_total)
    columns = {name: spectrum.get(f"dl_{name.lower()}_total", nothing) for name in CAMB_COLUMNS}
    return dl_table(spectrum, columns, "The columns are CAMB's; a spectrum that was not computed is zero.")


def dl_table(spectrum: xr.Dataset, columns: Mapping[str, xr.DataArray], remark: str) -> str:
    """The multipoles of `spectrum` and these columns of D_l, below a header with its parameters."""
    header = [
        f"Second-order spectra from intrinsicb {spectrum.attrs['intrinsicb_version']}.",
        f"L, and D_l = L(L+1) C_L / 2 pi in muK^2. {remark}",
        spectrum.attrs["parameters"],
        f"{'L':>3}" + "".join(f"{name:>15}" for name in columns),
    ]
    text = io.StringIO()
    formats = ["%5d", *["%14.6e"] * len(columns)]
    np.savetxt(text, np.column_stack([spectrum.ell, *columns.values()]), formats, header="\n".join(header))
    return text.getvalue()
