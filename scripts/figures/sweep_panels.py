"""How a sweep is drawn."""

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.figure import Figure

from figures.style import DASHES, ELL, dl_label

MOST_CURVES = len(DASHES)


def draw_sweep(figure: Figure, dl: xr.DataArray) -> None:
    """One panel for each dimension before `ell`, with the others at the middle of their lists."""
    middle = {str(name): dl.sizes[name] // 2 for name in dl.dims[:-1]}
    figure.set_size_inches(7.5, 0.5 + 3.3 * len(middle))
    panels = figure.subplots(len(middle), sharex=True, squeeze=False)[:, 0]
    for axes, name in zip(panels, middle, strict=True):
        fixed = {other: index for other, index in middle.items() if other != name}
        curves = dl.isel(fixed).sortby(name)
        shown = np.unique(np.linspace(0, curves.sizes[name] - 1, MOST_CURVES).round().astype(int))
        for i, colour in zip(shown, colormaps["viridis"](np.linspace(0, 0.85, shown.size)), strict=True):
            axes.plot(dl.ell, curves[i], color=colour, label=f"{float(curves[name][i]):g}")
        axes.set(ylabel=dl_label(), ylim=(0, None), title=", ".join(f"{n} = {float(curves[n]):g}" for n in fixed))
        unit = dl[name].attrs["units"]
        axes.legend(title=name if unit == "1" else f"{name} [{unit}]", loc="center left", bbox_to_anchor=(1, 0.5))
    panels[-1].set_xlabel(ELL)
