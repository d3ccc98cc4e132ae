"""The quantitative statements of BFK, each against our own number."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.signal import find_peaks

from intrinsicb.settings.keys import NAMED_SOURCES, Cosmology, Numerics, Settings
from intrinsicb.storage.markdown import markdown_table
from intrinsicb.thermal.history import History

# BFK Table 1: value and standard error.
PAPER_TABLE = {"tight coupling": (8063.0, 9.0), "I": (8128.0, 10.0), "E": (14.6, 2.9), "B": (0.01, 0.02)}
SOURCE_NAMES = {"all": "full sources", "velocity_dipole": "velocity-dipole sources"}
ABOUT = 0.1  # how closely a multipole that the paper reads off a figure must be met


class Claim(NamedTuple):
    statement: str
    paper: str
    ours: str
    criterion: str
    verdict: str


def _claim(
    statement: str, paper: str, ours: float | None, criterion: str, low: float, high: float, form: str = ".4g"
) -> Claim:
    if ours is None:
        return Claim(statement, paper, "not in the computed range", criterion, "not checked")
    return Claim(statement, paper, format(ours, form), criterion, "holds" if low <= ours <= high else "**differs**")


def _within(statement: str, paper: float, ours: float | None, tolerance: float, form: str = ".4g") -> Claim:
    low, high = paper * (1 - tolerance), paper * (1 + tolerance)
    return _claim(statement, f"{paper:g}", ours, f"within {100 * tolerance:g}%", low, high, form)


def _at(values: xr.DataArray, ell: int | None) -> float | None:
    return float(values.sel(ell=ell)) if ell is not None and ell in values.ell else None


def _times(history: History) -> Iterator[Claim]:
    yield _within("η_ini at a = 1e-6, in Mpc (section 4.2)", 0.464, history.eta_ini, 0.005)
    yield _within("η_rec, the median of the visibility, in Mpc (section 4)", 286.7, history.eta_rec, 0.005)
    yield _within("a_fs at η = 500 Mpc (Figure 6)", 0.002064, float(history.a(np.array(500.0))), 0.005)
    yield _within("η_0, in Mpc (section 5)", 14000, history.eta_0, 0.035, ".0f")


def table_one_values(table: xr.Dataset, sources: str) -> dict[str, float]:
    """Our values for the rows of PAPER_TABLE."""
    power = table.power.sel(m=2, sources=sources)
    return {"tight coupling": float(table.tight_coupling.sel(m=2))} | {
        x: float(power.sel(multipole=f"{x}2")) for x in "IEB"
    }


def _table_one(table: xr.Dataset) -> Iterator[Claim]:
    for sources, name in SOURCE_NAMES.items():
        for row, ours in table_one_values(table, sources).items():
            value, error = PAPER_TABLE[row]
            if row != "tight coupling" or sources == "all":
                statement = f"Table 1, {row}" + ("" if row == "tight coupling" else f", {name}")
                yield _claim(
                    statement,
                    f"{value:g} ± {error:g}",
                    ours,
                    "within 3 of its errors",
                    value - 3 * error,
                    value + 3 * error,
                )


def _extrema(values: xr.DataArray, count: int) -> list[int | None]:
    """The multipoles of the `count` highest local maxima in ascending order, then None for those not found."""
    peaks = find_peaks(values.values)[0]
    highest = sorted(values.ell.values[peaks[np.argsort(-values.values[peaks])[:count]]].tolist())
    return [*highest, *[None] * (count - len(highest))]


def _shape(cl: xr.DataArray, dipole: xr.DataArray) -> Iterator[Claim]:
    vector, dipole_vector = (c.sel(m=1) * c.ell * (c.ell + 1) for c in (cl, dipole))
    first, second = _extrema(vector, 2)
    dip = None if second is None else int(vector.sel(ell=slice(first, second)).idxmin())
    yield _within("First vector peak, l (section 5)", 750, first, ABOUT)
    yield _within("Dip between the vector peaks, l", 1000, dip, ABOUT)
    yield _within("Second vector peak, l", 1250, second, ABOUT)
    above = cl.ell.values[(cl.sel(m=1) > cl.sel(m=2)).values]
    yield _within("Tensor above vector up to l", 200, int(above[0]) if above.size else None, 0.25)
    for name, peak, share in (("first", 750, 0.8), ("second", 1250, 0.6)):
        statement = f"Velocity-dipole share of the {name} vector peak, l = {peak}"
        yield _claim(
            statement,
            f"over {share:.0%}",
            _at(dipole_vector / vector, peak),
            f"{share:.0%} to 100%",
            share,
            1,
            ".0%",
        )


def _amplitude(total: xr.DataArray, comparison: xr.Dataset) -> Iterator[Claim]:
    r = total / comparison.cl_bb_tensor
    for ell, paper in ((200, 1e-6), (1000, 2e-4)):
        statement = f"Equivalent r at l = {ell} (abstract)"
        yield _claim(statement, f"about {paper:.0e}", _at(r, ell), "within a factor 2", paper / 2, 2 * paper, ".2e")
    ratio = float((total / comparison.cl_bb_lensing).max())
    yield _claim(
        "Largest ratio to lensing (section 5)",
        "several orders of magnitude below",
        ratio,
        "below 1e-2",
        0,
        1e-2,
        ".1e",
    )


def _truncations(budget: xr.Dataset) -> Iterator[Claim]:
    names = [name for name in ("n_l", "eta_fs", "k_max") if name in budget.setting]
    change = budget.relative_change.sel(m=2, setting=names)
    for ell, paper in ((100, "eta_fs"), (1000, "n_l")):
        statement, criterion = (
            f"Dominant truncation, tensor, l = {ell} (section 4.7)",
            "largest in the error budget",
        )
        if ell not in change.ell or len(names) < 3:
            yield _claim(statement, paper, None, criterion, 0, 0)
            continue
        largest = change.sel(ell=ell).isel(setting=int(np.abs(change.sel(ell=ell).values).argmax()))
        ours = f"{largest.setting.item()} ({float(largest):+.1%})"
        yield Claim(statement, paper, ours, criterion, "holds" if largest.setting.item() == paper else "**differs**")
    effect = float(abs(budget.relative_change.sel(setting="k_max")).max()) if "k_max" in names else None
    yield _claim("Effect of k_max at any l (section 4.5)", "more than adequate", effect, "below 2%", 0, 0.02, ".1%")


def claims_report(
    settings: Settings,
    velocity_dipole: xr.Dataset,
    recombination: xr.Dataset,
    spectrum: xr.Dataset,
    comparison: xr.Dataset,
    table: xr.Dataset,
    budget: xr.Dataset,
) -> str:
    """The claims as Markdown."""
    claims = [
        *_times(History(recombination)),
        *_table_one(table),
        *_amplitude(spectrum.cl_bb.sum("m"), comparison),
        *_shape(spectrum.cl_bb, velocity_dipole.cl_bb),
        *_truncations(budget),
    ]
    n = settings.numerics
    as_in_paper = (
        replace(settings.cosmology, N_massive=1) == Cosmology()
        and (n.n_l, n.eta_fs, n.k_max) == (Numerics.n_l, Numerics.eta_fs, Numerics.k_max)
        and settings.sources == NAMED_SOURCES["all"]
        and settings.direct_b_source
    )
    caveat = (
        "" if as_in_paper else "**The fiducial model is not the paper's, so these verdicts do not test the paper.**\n\n"
    )
    holding = sum(claim.verdict == "holds" for claim in claims)
    return (
        "# The paper's claims\n\n"
        f"Beneke, Fidler and Klingmüller 2011 against this computation: {holding} of {len(claims)} hold.\n\n{caveat}"
        + markdown_table(("Statement", "Paper", "Ours", "Criterion", "Verdict"), claims)
        + "\nPeaks are those of l(l+1) C_l. Table 1 is P_22,2 at k = 0.05/Mpc and η = 200 Mpc, for P_Φ = 1/k³.\n"
    )


def table_one_report(table: xr.Dataset) -> str:
    """Table 1 as Markdown, beside the paper's values."""
    ours = [table_one_values(table, sources) for sources in SOURCE_NAMES]
    rows = [
        (row, f"{v:g} ± {error:g}", *(f"{each[row]:.4g}" for each in ours)) for row, (v, error) in PAPER_TABLE.items()
    ]
    return (
        "# Table 1\n\nThe power spectrum P^X_22,2 in Mpc³, at k = 0.05/Mpc and η = 200 Mpc, for P_Φ = 1/k³.\n\n"
        + markdown_table(("X", "Paper", *(f"Ours, {name}" for name in SOURCE_NAMES.values())), rows)
    )
