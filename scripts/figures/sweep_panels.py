"""How a sweep is drawn."""

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.figure import Figure

from figures.style import DASHES, ELL, dl_label

MOST_CURVES = len(DASHES)


def _label(value: xr.DataArray) -> str:
    return str(value.item()) if value.dtype.kind in "OU" else f"{value.item():g}"


def draw_sweep(figure: Figure, sweep: xr.Dataset) -> None:
    """One panel of `dl_bb_total` for each axis that has an effect, with the others at the middle of their lists."""
    dl, idle = sweep.dl_bb_total, sweep.attrs.get("idle_axes", "")
    middle = {str(name): dl.sizes[name] // 2 for name in dl.dims[:-1]}
    drawn = [name for name in middle if name not in idle.split(", ")] or list(middle)[:1]
    figure.set_size_inches(7.5, 0.5 + 3.3 * len(drawn))
    panels = figure.subplots(len(drawn), sharex=True, squeeze=False)[:, 0]
    for axes, name in zip(panels, drawn, strict=True):
        curves = dl.isel({other: index for other, index in middle.items() if other != name}).sortby(name)
        shown = np.unique(np.linspace(0, curves.sizes[name] - 1, MOST_CURVES).round().astype(int))
        for i, colour in zip(shown, colormaps["viridis"](np.linspace(0, 0.85, shown.size)), strict=True):
            axes.plot(dl.ell, curves[i], color=colour, label=_label(curves[name][i]))
        title = ", ".join(f"{other} = {_label(curves[other])}" for other in drawn if other != name)
        axes.set(ylabel=dl_label(), ylim=(0, None), title=title)
        unit = dl[name].attrs["units"]
        axes.legend(title=name if unit == "1" else f"{name} [{unit}]", loc="center left", bbox_to_anchor=(1, 0.5))
    panels[-1].set_xlabel(ELL)
    if idle:
        figure.supxlabel(f"The same for every value of {idle}.", fontsize="small")
