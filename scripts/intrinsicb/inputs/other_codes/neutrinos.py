"""Other codes' massive neutrinos as m_nu and N_massive."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from intrinsicb.inputs.other_codes.ini import Ini
from intrinsicb.inputs.other_codes.spellings import Given, Parameters

STANDARD_N_EFF = 3.044
MASS_PER_DENSITY = 94.07  # m / (Omega h^2) in eV at (4/11)^(1/3) times 2.7255 K


@dataclass(frozen=True)
class Species:
    """`count` neutrinos, each of which has `mass` in eV and carries `share` of N_eff."""

    count: float
    share: float
    mass: float


def mass_from_density(omega: float, share: float, T_cmb: float) -> float:
    """The mass that gives Omega h^2 = omega. The number density goes as T^3, and the share as T^4."""
    return omega * MASS_PER_DENSITY / share**0.75 * (2.7255 / T_cmb) ** 3


def temperature_of(parameters: Parameters) -> float:
    """The file's T_cmb, as far as it is usable."""
    entry = parameters["T_cmb"]
    return entry.value if isinstance(entry, Given) and 0.1 < entry.value < 100 else 2.7255


def massive_neutrinos(ini: Ini, species: Sequence[Species], N_eff: float, key: str) -> Parameters:
    """m_nu and N_massive for these species, whose masses come from `key`."""
    massive = [one for one in species if one.count > 0 and one.mass > 0]
    if not massive:
        return {"m_nu": Given("m_nu", 0.0, ini.place)}
    place = ini.entries[key].place
    our_share = min(N_eff, STANDARD_N_EFF) / 3
    count = sum(one.count for one in massive)
    if not all(0.7 * our_share < one.share < 1.4 * our_share for one in massive) or count % 1:
        reason = "intrinsicb has only ordinary massive neutrinos, not sterile ones or warm dark matter"
        return {"m_nu": ini.ask("m_nu", reason, key)}
    m_nu = sum(one.count * one.mass for one in massive)
    if not all(math.isclose(one.share, our_share, rel_tol=0.03) for one in massive):
        m_nu = sum(one.count * one.mass * (one.share / our_share) ** 0.75 for one in massive)
        ini.tell(
            f"its massive neutrinos have another temperature than ours; m_nu = {m_nu:.4g} eV keeps their density today",
            warning=True,
        )
    if not all(math.isclose(one.mass, massive[0].mass, rel_tol=1e-3) for one in massive):
        ini.tell(f"its neutrino masses differ; here {count:g} neutrinos share their sum equally", warning=True)
    return {"m_nu": Given("m_nu", m_nu, f"{place} (as m_nu)"), "N_massive": Given("N_massive", count, place)}
