"""One coarse run of the telescope's stages, which several tests read."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.telescope.helicities import helicity_power
from intrinsicb.telescope.lattice import triangle_lattice
from intrinsicb.telescope.maps import first_order_maps
from intrinsicb.telescope.quadrupole import scattered_quadrupoles
from support.models import model, recombination_of

# The cosmology and eta_fs are those of the separate prototype whose values the tests quote.
COARSE = {
    "sources": "intrinsic",
    "precision": "fast",
    "cosmology": {"N_eff": 3.04},
    "numerics": {"l_max": 500, "eta_fs": 650, "k_max": 0.22},
}


def with_telescope(settings, **changes):
    return replace(settings, telescope=replace(settings.telescope, **changes))


@cache
def telescope_stages():
    settings = model(COARSE)
    recombination = recombination_of(settings)
    transfer, maps = transfer_functions(settings, recombination), first_order_maps(settings, recombination)
    quadrupole = scattered_quadrupoles(settings, recombination, transfer)
    power = helicity_power(settings, recombination, transfer, quadrupole)
    lattice = triangle_lattice(settings, recombination, quadrupole, maps)
    return SimpleNamespace(**locals())
