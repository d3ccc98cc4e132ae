"""The Monte Carlo points over the fast spectrum, with their pulls."""

from figures.style import ELL, GREY, HELICITY, as_dl, dl_label, figure_job

with figure_job(height=5.5) as (job, figure):
    points, fast = job.read("vegas"), job.read("quadrature")
    pull = (points.cl_bb - fast.cl_bb) / points.cl_bb_error
    upper, lower = figure.subplots(2, sharex=True, height_ratios=[2.5, 1])
    for (m, style), marker in zip(HELICITY.items(), "os", strict=True):
        dots = {"color": style["color"], "marker": marker, "markersize": 4, "linestyle": "none"}
        value, error = (as_dl(points[name].sel(m=m), points) for name in ("cl_bb", "cl_bb_error"))
        upper.plot(fast.ell, as_dl(fast.cl_bb.sel(m=m), fast), **style)
        upper.errorbar(points.ell, value, error, capsize=3, label=f"VEGAS, $|m|={m}$", **dots)
        lower.plot(pull.ell, pull.sel(m=m), **dots)
    lower.axhspan(-1, 1, color=GREY, alpha=0.3, linewidth=0)
    reach = max(3.5, 1.1 * float(abs(pull).max()))
    lower.set(xlabel=ELL, ylabel=r"pull [$\sigma$]", ylim=(-reach, reach), xlim=(0, 1.02 * int(fast.ell.max())))
    upper.set(ylabel=dl_label(), ylim=(0, None))
    figure.legend(loc="outside upper center", ncols=2)
