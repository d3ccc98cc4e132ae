"""The B kernel and the BTT and BEE three-point functions over the plane of triangles."""

from figures.style import HELICITY, figure_job
from intrinsicb.storage.datasets import recorded_settings

with figure_job(13, 7.6) as (job, figure):
    data = job.read("three_point")
    k, (l, l1, l2) = float(data.k), recorded_settings(data).three_point.ell
    shape = (data.k1 * data.k2 * k) ** 2 * data.three_point  # dimensionless
    panels = {
        rf"kernel of $B_{{{l}}}$": data.kernel.sel(second_order="B"),
        rf"$(k k_1 k_2)^2\,\langle B_{{{l}}}\,T_{{{l1}}}\,T_{{{l2}}}\rangle$": shape.sel(fields="BTT"),
        rf"$(k k_1 k_2)^2\,\langle B_{{{l}}}\,E_{{{l1}}}\,E_{{{l2}}}\rangle$": shape.sel(fields="BEE"),
    }
    grid = figure.subplots(2, 3, sharex=True, sharey=True)
    for row, m in zip(grid, HELICITY, strict=True):
        for axes, (title, values) in zip(row, panels.items(), strict=True):
            shown = values.sel(m=m).where(data.is_triangle).transpose("k2", "k1")
            reach = float(abs(shown).max())
            mesh = axes.pcolormesh(
                data.k1 / k, data.k2 / k, shown, cmap="RdBu_r", vmin=-reach, vmax=reach, rasterized=True
            )
            figure.colorbar(mesh)
            axes.set(title=f"{title}, $m={m}$", facecolor="0.85", xlabel="$k_1/k$", ylabel="$k_2/k$")
            axes.label_outer()
    figure.suptitle(f"$k={k:.3g}$/Mpc", fontsize="medium")
