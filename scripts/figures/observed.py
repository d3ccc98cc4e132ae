"""The B mode of recombination at several frequencies, and its parts."""

from dataclasses import replace
from itertools import combinations_with_replacement

import xarray as xr

from figures.style import BLACK, COLOURS, DASHES, ELL, GREY, dl_label, figure_job
from intrinsicb.storage.datasets import recorded_settings
from intrinsicb.telescope.parts import amplitudes

FREQUENCIES = (90.0, 150.0, 220.0, 353.0)
SYMBOLS = {"degree": r"\mathcal{D}", "y": "y", "maps": "M"}

with figure_job(11.5, 4.8) as (job, figure):
    observed = job.read("observed")
    settings, own, parts = recorded_settings(observed), float(observed.gigahertz), observed.dl_bb_parts
    left, right = figure.subplots(1, 2, sharex=True)

    def weighted(gigahertz: float) -> xr.DataArray:
        factors = amplitudes(replace(settings, telescope=replace(settings.telescope, frequency=gigahertz)))
        return parts * factors[:, None, None] * factors[:, None]

    alone = parts.sel(part="degree", other_part="degree")
    left.plot(parts.ell, alone, "-", color=GREY, linewidth=4, alpha=0.6, label=r"$\mathcal{D}$ alone")
    for gigahertz, colour, dashes in zip([f for f in FREQUENCIES if f != own], COLOURS[1:], DASHES[1:], strict=False):
        total = weighted(gigahertz).sum(["part", "other_part"])
        left.plot(parts.ell, total, color=colour, linestyle=dashes, label=f"{gigahertz:g} GHz")
    left.plot(parts.ell, observed.dl_bb_total, "-", color=BLACK, label=f"{own:g} GHz, the telescope")
    left.set(xlabel=ELL, ylabel=dl_label(), xlim=(0, None), ylim=(0, None))

    shares = 100 * weighted(own) / alone.where(alone > 0)
    pairs = list(combinations_with_replacement(SYMBOLS, 2))[1:]
    for (one, other), colour, dashes in zip(pairs, COLOURS[1:], DASHES[1:], strict=False):
        share = shares.sel(part=one, other_part=other) * (1 if one == other else 2)
        right.plot(parts.ell, share, color=colour, linestyle=dashes, label=rf"${SYMBOLS[one]}\times {SYMBOLS[other]}$")
    right.plot(parts.ell, 100 * (observed.dl_bb_total / alone.where(alone > 0) - 1), "-", color=BLACK, label="sum")
    right.axhline(0, color=GREY, linewidth=0.6)
    right.set(xlabel=ELL, ylabel=rf"added to $\mathcal{{D}}\times\mathcal{{D}}$ at {own:g} GHz [%]")
    for axes in (left, right):
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, columnspacing=1.2)
