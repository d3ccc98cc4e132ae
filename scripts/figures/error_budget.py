"""What raising each grid and each truncation does to the spectrum."""

from figures.style import ELL, HELICITY, figure_job

with figure_job(10.5, 6.5) as (job, figure):
    budget = job.read("error_budget")
    grid = figure.subplots(2, 2, sharex=True, sharey="row")
    for row, is_grid, kind in zip(grid, (True, False), ("grid doubled", "truncation raised"), strict=True):
        part = budget.isel(setting=budget.is_grid.values == is_grid)
        for axes, m in zip(row, HELICITY, strict=True):
            for name, value in zip(part.setting.values, part.raised_to.values, strict=True):
                label = name.replace("all_grids", "all grids") if is_grid else rf"{name} $\to$ {value:g}"
                axes.semilogx(part.ell, 100 * part.relative_change.sel(setting=name, m=m), label=label)
        row[0].set_ylabel(rf"change of $C_\ell^{{BB}}$ [%], {kind}")
        row[1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    for column, style in zip(grid.T, HELICITY.values(), strict=True):
        column[0].set_title(style["label"])
        column[1].set_xlabel(ELL)
