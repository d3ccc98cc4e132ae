"""The spectrum split by groups of sources."""

from itertools import combinations

from figures.style import COLOURS, DASHES, ELL, GREY, HELICITY, as_dl, dl_label, figure_job

with figure_job(12, 7) as (job, figure):
    data = job.read("source_groups")
    parts, groups = as_dl(data.cl_bb_parts, data), data.group.values
    names = {group: group.replace("_", " ") for group in groups}
    pairs = list(combinations(groups, 2))
    grid = figure.subplots(2, 2, sharex=True)
    for (own, cross), (m, style) in zip(grid.T, HELICITY.items(), strict=True):
        whole, no_direct = (as_dl(data[name].sel(m=m), data) for name in ("cl_bb", "cl_bb_no_direct"))
        own.plot(data.ell, whole, "-", color=GREY, linewidth=5, alpha=0.5, label="whole")
        own.plot(data.ell, no_direct, "-", color=GREY, linewidth=1, label="whole, no direct B source")
        for group, colour, dashes in zip(groups, COLOURS, DASHES, strict=False):
            row, line = parts.sel(m=m, group=group), {"color": colour, "linestyle": dashes}
            own.plot(data.ell, alone := row.sel(other_group=group), label=names[group], **line)
            if len(pairs) > len(COLOURS):
                others = 2 * (row.sum("other_group") - alone)
                cross.plot(data.ell, others, label=f"{names[group]} $\\times$ others", **line)
        for one, two in pairs if len(pairs) <= len(COLOURS) else ():
            both = 2 * parts.sel(m=m, group=one, other_group=two)
            cross.plot(data.ell, both, label=f"{names[one]} $\\times$\n{names[two]}")
        own.set(title=style["label"], ylim=(0, None))
        cross.set_xlabel(ELL)
    for row_of_axes, kind in zip(grid, ("groups", "cross terms"), strict=True):
        row_of_axes[0].set_ylabel(f"{dl_label()}, {kind}")
        if row_of_axes[1].lines:
            row_of_axes[1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
