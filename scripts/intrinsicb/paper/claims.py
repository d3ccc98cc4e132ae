"""Quantitative statements of BFK, each against our own number."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr
from scipy.signal import find_peaks

from intrinsicb.thermal.history import History

# BFK Table 1: value and standard error.
PAPER_TABLE = {"tight coupling": (8063.0, 9.0), "I": (8128.0, 10.0), "E": (14.6, 2.9), "B": (0.01, 0.02)}
PAPER_L_MAX = 2000
VECTOR_PEAKS = (750, 1250)
PAST_THE_PEAKS = 1500  # a spectrum that ends sooner says nothing about them
ABOUT = 0.1  # how closely a multipole that the paper reads off a figure must be met

HOLDS, DIFFERS, NOT_CHECKED, NOT_COUNTED = "holds", "**differs**", "not checked", "not counted"


class Claim(NamedTuple):
    statement: str
    paper: str
    ours: str
    criterion: str
    verdict: str


def _judged(statement: str, paper: str, ours: str, criterion: str, holds: bool) -> Claim:
    return Claim(statement, paper, ours, criterion, HOLDS if holds else DIFFERS)


def _between(
    statement: str, paper: str, ours: float | None, criterion: str, low: float, high: float, form: str = ".4g"
) -> Claim:
    """`ours` is None if the spectrum lacks the feature."""
    shown = "there is none" if ours is None else format(ours, form)
    return _judged(statement, paper, shown, criterion, ours is not None and low <= ours <= high)


def _within(statement: str, paper: float, ours: float | None, tolerance: float) -> Claim:
    low, high = paper * (1 - tolerance), paper * (1 + tolerance)
    return _between(statement, f"{paper:g}", ours, f"within {100 * tolerance:g}%", low, high)


def _if(computed: bool, claim: Claim, otherwise: str = "not in the computed range") -> Claim:
    verdict = NOT_COUNTED if claim.verdict == NOT_COUNTED else NOT_CHECKED
    return claim if computed else claim._replace(ours=otherwise, verdict=verdict)


def time_claims(history: History) -> Iterator[Claim]:
    """The paper does not state N_eff. We chose it to meet the first two, so they test nothing."""
    for statement, paper, ours in (
        ("η_ini at a = 1e-6, in Mpc (section 4.2)", 0.464, history.eta_ini),
        ("a_fs at η = 500 Mpc (Figure 6)", 0.002064, float(history.a(np.array(500.0)))),
    ):
        yield Claim(statement, f"{paper:g}", f"{ours:.4g}", "none: it chose our N_eff", NOT_COUNTED)
    yield _within("η_rec, the median of the visibility, in Mpc (section 4)", 286.7, history.eta_rec, 0.005)
    yield _between("η_0, in Mpc (section 5)", "about 14000", history.eta_0, "rounds to it", 13500, 14500, ".0f")


def table_one_values(table: xr.Dataset, sources: str) -> dict[str, float]:
    """Our values for the rows of PAPER_TABLE."""
    power = table.power.sel(m=2, sources=sources)
    return {"tight coupling": float(table.tight_coupling.sel(m=2))} | {
        x: float(power.sel(multipole=f"{x}2")) for x in "IEB"
    }


def table_one_claims(table: xr.Dataset) -> Iterator[Claim]:
    """The paper's four numbers are for the full sources. The velocity-dipole ones only hint at where they come from."""
    printed = {row: f"{value:g} ± {error:g}" for row, (value, error) in PAPER_TABLE.items()}
    for row, ours in table_one_values(table, "all").items():
        value, error = PAPER_TABLE[row]
        low, high = value - 3 * error, value + 3 * error
        yield _between(f"Table 1, {row}", printed[row], ours, "within 3 of its errors", low, high)
    dipole = table_one_values(table, "velocity_dipole")
    for row in "IEB":
        statement = f"Table 1, {row}, with our velocity-dipole sources"
        yield Claim(statement, printed[row], f"{dipole[row]:.4g}", "none: our diagnostic", NOT_COUNTED)


def amplitude_claims(total: xr.DataArray, comparison: xr.Dataset) -> Iterator[Claim]:
    tensor, lensing, failed = comparison.get("cl_bb_tensor"), comparison.get("cl_bb_lensing"), "CAMB failed"
    for ell, paper, criterion, low, high in (
        (200, "about 1e-6", "within a factor 2", 0.5e-6, 2e-6),
        (1000, "about 2e-4", "rounds to it", 1.5e-4, 2.5e-4),
    ):
        r = None if tensor is None else float((total / tensor).sel(ell=ell, method="nearest"))
        claim = _between(f"Equivalent r at l = {ell} (abstract)", paper, r, criterion, low, high, ".2e")
        yield _if(tensor is not None, _if(ell in total.ell, claim), failed)
    ratio = None if lensing is None else float((total / lensing).max())
    paper = "several orders of magnitude below"
    claim = _between("Largest ratio to lensing (section 5)", paper, ratio, "below 1e-3", 0, 1e-3, ".1e")
    yield _if(lensing is not None, claim, failed)


def _peaks(dl: xr.DataArray) -> list[int]:
    """The multipoles of the local maxima that a figure would show, in ascending order."""
    return dl.ell.values[find_peaks(dl.values, prominence=0.01 * float(dl.max()))[0]].tolist()


def _double_peak(dl: xr.DataArray) -> tuple[int | None, int | None]:
    """The two highest, in ascending order."""
    highest = sorted(sorted(_peaks(dl), key=lambda ell: float(dl.sel(ell=ell)))[-2:])
    return (highest[0], highest[1]) if len(highest) == 2 else (None, None)


def _crossing(vector: xr.DataArray, tensor: xr.DataArray) -> Claim:
    """Section 5 says which part is the larger at l up to about 200 and around the peaks, not where they cross."""
    above = vector > tensor
    crossings = above.ell.values[1:][np.diff(above.values)].tolist()
    ours = f"{'vector' if above[0] else 'tensor'} first; they cross at l = {', '.join(map(str, crossings)) or 'none'}"
    holds = not above.sel(ell=slice(None, 200)).any() and bool(above.sel(ell=slice(*VECTOR_PEAKS)).all())
    paper, criterion = "tensor at l ≲ 200, vector in the peak region", "at every l up to 200, and from 750 to 1250"
    return _judged("The larger part (section 5)", paper, ours, criterion, holds)


def _shape(dl: xr.DataArray, dipole: xr.DataArray) -> Iterator[Claim]:
    vector, tensor = dl.sel(m=1), dl.sel(m=2)
    maximum, why_not = str(int(dl.sum("m").idxmax())), "none: the paper's own peaks lie at 750 and 1250"
    yield Claim("Maximum of the total, l (section 5)", "around 1000", maximum, why_not, NOT_COUNTED)
    yield _crossing(vector, tensor)
    first, second = peaks = _double_peak(vector)
    dip = None if first is None else int(vector.sel(ell=slice(first, second)).idxmin())
    yield _within("First vector peak, l (section 5)", VECTOR_PEAKS[0], first, ABOUT)
    yield _within("Dip between the vector peaks, l", 1000, dip, ABOUT)
    yield _within("Second vector peak, l", VECTOR_PEAKS[1], second, ABOUT)
    count = len(_peaks(tensor))
    yield _judged("Peaks of the tensor part (section 5)", "no double peak", str(count), "at most one", count <= 1)
    for name, least, full, own in zip(("first", "second"), (0.8, 0.6), peaks, _double_peak(dipole), strict=True):
        share = float(dipole.sel(ell=own)) / float(vector.sel(ell=full)) if full and own else None
        statement = f"Height of the {name} vector peak from velocity-dipole sources alone (section 5)"
        yield _between(statement, f"over {least:.0%}", share, f"at least {least:.0%}", least, np.inf, ".0%")


def shape_claims(cl: xr.DataArray, dipole: xr.DataArray) -> Iterator[Claim]:
    dl, dipole_dl = (c * c.ell * (c.ell + 1.0) for c in (cl, dipole))
    return (_if(PAST_THE_PEAKS in cl.ell, claim) for claim in _shape(dl, dipole_dl.sel(m=1)))


def truncation_claims(change: xr.DataArray) -> Iterator[Claim]:
    """From the relative changes of the error budget."""
    names = ["n_l", "eta_fs", "k_max"]
    complete = set(names) <= set(change.setting.values)
    change = change.reindex(setting=names, fill_value=0.0)
    for ell, paper in ((100, "eta_fs"), (1000, "n_l")):
        tensor = change.sel(m=2).sel(ell=ell, method="nearest")
        largest = abs(tensor).idxmax().item()
        ours = f"{largest} ({float(tensor.sel(setting=largest)):+.1%})"
        statement = f"Dominant truncation, tensor, l = {ell} (section 4.7)"
        claim = _judged(statement, paper, ours, "largest in the error budget", largest == paper)
        yield _if(complete and ell in change.ell, claim)
    effect = float(abs(change.sel(setting="k_max")).max())
    statement = "Effect of k_max at any l (section 4.5)"
    claim = _between(statement, "more than adequate", effect, "below 2%", 0, 0.02, ".1%")
    yield _if(complete and PAPER_L_MAX in change.ell, claim)
