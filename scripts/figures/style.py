"""The look of all figures, and how they are saved."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from intrinsicb.storage.datasets import recorded_settings
from intrinsicb.storage.files import atomic
from stages.job import Job, logged_job

# The colour-blind-safe palette of Okabe and Ito.
BLACK, RED, BLUE, GREEN, ORANGE, PURPLE, SKY, GREY = (
    "#000000", "#D55E00", "#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#999999",
)  # fmt: skip
COLOURS = [BLACK, RED, BLUE, GREEN, ORANGE, PURPLE, SKY]
DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)), (0, (2, 2))]
HELICITY: dict[int, dict[str, Any]] = {
    1: {"color": RED, "linestyle": "--", "label": "vector, $|m|=1$"},
    2: {"color": BLUE, "linestyle": "-.", "label": "tensor, $|m|=2$"},
}
ELL = r"multipole $\ell$"
SOURCE_TIME = r"$\eta'$ [Mpc]"

mpl.rcParams.update(
    {
        "axes.prop_cycle": mpl.cycler(color=COLOURS, linestyle=DASHES),  # type: ignore[attr-defined]
        "axes.formatter.use_mathtext": True,
        "axes.formatter.limits": (-3, 5),
        "axes.titlesize": "medium",
        "axes.xmargin": 0,
        "font.family": "STIXGeneral",
        "font.size": 12,
        "legend.frameon": False,
        "legend.fontsize": 11,
        "lines.linewidth": 1.5,
        "mathtext.fontset": "stix",
        "savefig.dpi": 150,
        "xtick.direction": "in",
        "xtick.top": True,
        "ytick.direction": "in",
        "ytick.right": True,
    }
)


def dl_label(spectrum: str = "BB") -> str:
    return rf"$\ell(\ell+1)\,C_\ell^{{{spectrum}}}/2\pi$ [$\mu$K$^2$]"


def as_dl(cl: xr.DataArray, origin: xr.Dataset) -> xr.DataArray:
    """C_l in the units of `dl_label`."""
    return cl * cl.ell * (cl.ell + 1.0) / (2 * np.pi) * (1e6 * recorded_settings(origin).cosmology.T_cmb) ** 2


def source_label(origin: xr.Dataset) -> str:
    """The paper's sources are all from scattering; the intrinsic ones are not."""
    return "intrinsic B mode" if recorded_settings(origin).is_intrinsic else "second-order scattering"


def note_camb_failure(figure: Figure, comparison: xr.Dataset) -> None:
    """Say on the figure which curves it lacks."""
    curves = {"cl_bb_tensor": "primordial tensors", "cl_bb_lensing": "lensing"}
    if missing := [text for name, text in curves.items() if name not in comparison]:
        figure.supxlabel(f"CAMB gave no spectrum of {' or '.join(missing)} for this cosmology.", fontsize="small")


@contextmanager
def figure_job(width: float = 6.0, height: float = 4.0) -> Iterator[tuple[Job, Figure]]:
    """An empty figure, which is then saved as each of the job's outputs."""
    with logged_job() as job:
        figure = Figure(figsize=(width, height), layout="constrained")
        yield job, figure
        for path in job.output:
            suffix = path.rpartition(".")[2]
            with atomic(path) as scratch:
                figure.savefig(
                    scratch, format=suffix, metadata={"CreationDate" if suffix == "pdf" else "Software": None}
                )
