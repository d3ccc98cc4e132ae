"""A corner of the ranges."""

from intrinsicb.reionization.pipeline import reionization_from
from support.models import model
from support.running import TINY


def test_baryons_alone_are_screened_more_than_they_scatter_in_the_damping_tail():
    """Without dark matter the late fields die away with k, and only the E mode of recombination reaches high l."""
    cosmology = {"tau_reio": 0.05, "Omega_b": 0.1, "Omega_cdm": 0, "Y_p": 0}
    parts = reionization_from(model(cosmology=cosmology, reionization=TINY["reionization"])).cl_bb_parts
    scattering, screening, kinetic, _ = parts.values
    assert (parts[:3] > 0).all() and screening[-1] > (scattering + kinetic)[-1] and screening[0] < scattering[0]
