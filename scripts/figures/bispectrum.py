"""The shapes of the bispectrum: a column for each slice of triangles, and a row for each set of fields."""

import numpy as np

from figures.style import BLACK, BLUE, GREEN, GREY, RED, figure_job
from intrinsicb.storage.datasets import recorded_settings

STYLES = {
    "degree": (r"$\mathcal{D}$", RED, "--"),
    "y": ("$(f-5)\\,y$", GREEN, ":"),
    "maps": ("$(f-1)\\,M$", BLUE, "-."),
}
MOST_LABELS = 20

with figure_job() as (job, figure):
    data = job.read("bispectrum")
    # Over the rms of its legs, b is an amplitude of B whose square, summed over triangles, is the predicted power.
    scale = 1e6 * recorded_settings(data).cosmology.T_cmb / np.sqrt(data.leg_power)
    total, parts = data.bispectrum * scale, data.bispectrum_parts * data.amplitude * scale
    slices = list(dict.fromkeys(data.series.values.tolist()))
    figure.set_size_inches(max(4.0 * len(slices), 7.5), 9)
    grid = figure.subplots(data.fields.size, len(slices), sharex="col", sharey="col", squeeze=False)
    for column, name in zip(grid.T, slices, strict=True):
        own = {"triangle": data.series.values == name}
        is_given = name == "given"
        x, marker = (data.triangle[own], "o") if is_given else (data.l_2[own], "")
        for axes, fields in zip(column, data.fields.values, strict=True):
            axes.axhline(0, color=GREY, linewidth=0.6)
            for part, (label, colour, dashes) in STYLES.items():
                line = {"color": colour, "linestyle": dashes, "linewidth": 1.1, "marker": marker, "markersize": 3}
                axes.plot(x, parts.sel(part=part, fields=fields)[own], label=label, **line)
            axes.plot(x, total.sel(fields=fields)[own], "-", color=BLACK, marker=marker, label="sum")
            axes.margins(x=0.03 * is_given)
        column[0].set_title(
            "" if is_given else "${}$".format(name.replace("l_", r"\ell_").replace(", ", r",\ ")), pad=18
        )
        column[-1].set_xlabel(r"triangle $(\ell_b,\ell_1,\ell_2)$" if is_given else r"$\ell_2$")
        if is_given:
            shown = data.isel(triangle=slice(None, None, -(-x.size // MOST_LABELS)))
            sides = zip(*(shown[side].values.tolist() for side in ("l_b", "l_1", "l_2")), strict=True)
            column[-1].set_xticks(shown.triangle, list(map(str, sides)), rotation=60, ha="right", fontsize="small")
    for axes, (_, x, y) in zip(grid[:, 0], data.fields.values, strict=True):
        axes.set_ylabel(rf"$b^{{B{x}{y}}}/\sqrt{{C^{{{x}{x}}}_{{\ell_1}}C^{{{y}{y}}}_{{\ell_2}}}}$ [$\mu$K]")
    title = rf"at {float(data.gigahertz):g} GHz, for $\ell_1\times\ell_2>0$"
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=4, title=title)
