"""The spectrum split by groups of sources."""

from itertools import combinations

from figures.style import COLOURS, DASHES, ELL, GREY, HELICITY, as_dl, dl_label, figure_job

with figure_job(12, 7) as (job, figure):
    data = job.read("source_groups")
    parts, groups = as_dl(data.cl_bb_parts, data), data.group.values
    names = {group: group.replace("_", " ") for group in groups}
    grid = figure.subplots(2, 2, sharex=True)
    for (own, cross), (m, style) in zip(grid.T, HELICITY.items(), strict=True):
        own.plot(data.ell, as_dl(data.cl_bb.sel(m=m), data), "-", color=GREY, linewidth=5, alpha=0.5, label="whole")
        own.plot(data.ell, parts.sel(m=m).sum(["group", "other_group"]), label="sum of all parts")
        for group in groups:
            own.plot(data.ell, parts.sel(m=m, group=group, other_group=group), label=names[group])
        no_direct = as_dl(data.cl_bb_no_direct.sel(m=m), data)
        own.plot(data.ell, no_direct, color=COLOURS[5], linestyle=DASHES[5], label="whole, no direct B source")
        for one, two in combinations(groups, 2):
            both = 2 * parts.sel(m=m, group=one, other_group=two)
            cross.plot(data.ell, both, label=f"{names[one]} $\\times$\n{names[two]}")
        own.set(title=style["label"], ylim=(0, None))
        cross.set_xlabel(ELL)
    for row, kind in zip(grid, ("groups", "cross terms"), strict=True):
        row[0].set_ylabel(f"{dl_label()}, {kind}")
        if row[1].lines:
            row[1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
