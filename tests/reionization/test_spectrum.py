"""The whole spectrum: against another code, and how it follows its settings."""

from dataclasses import replace

import numpy as np
import pytest

from intrinsicb.reionization.spectrum import reionization_spectrum
from support.checks import assert_within
from support.models import with_numerics
from support.reionized import PLANCK, e_mode_of, power_of

# From a separate script on CAMB's fields, written for this project. Its total lacks the rescattering of polarization.
REFERENCE = {  # l: scattering, screening, kinetic, total, cross term with lensing
    2: (9.7804e-22, 2.5798e-23, 2.1130e-21, 2.1376e-21, -4.3684e-21),
    10: (2.2408e-22, 2.5799e-23, 1.1578e-21, 1.2370e-21, -4.3712e-21),
    100: (8.4827e-23, 2.5635e-23, 2.2685e-22, 3.1710e-22, -4.2595e-21),
    700: (9.3375e-24, 1.6744e-23, 3.0338e-24, 2.8433e-23, -1.1596e-21),
    2000: (1.2925e-24, 3.4093e-24, 8.0498e-26, 4.7201e-24, 6.0324e-23),
}


def spectrum_of(settings):
    return reionization_spectrum(settings, power_of(PLANCK), e_mode_of(PLANCK))


@pytest.fixture(scope="module")
def spectrum():
    return spectrum_of(PLANCK)


def test_against_a_separate_script(spectrum):
    found, expected = spectrum.sel(ell=list(REFERENCE)), np.array(list(REFERENCE.values())).T
    assert_within(found.cl_bb_parts.sel(term=["scattering", "screening", "kinetic"]), expected[:3], 5e-3, what="terms")
    assert_within(found.cl_bb_total, expected[3], 0.02, what="total")
    assert_within(found.cl_bb_lensing_cross, expected[4], 5e-3, what="cross term")


def test_the_parts_add_up(spectrum):
    assert list(spectrum.term) == ["scattering", "screening", "kinetic", "remainder"]
    assert_within(spectrum.cl_bb_parts.sum("term"), spectrum.cl_bb_total, 1e-12)


def test_l_max_only_cuts_and_the_amplitude_enters_squared(spectrum):
    doubled = replace(PLANCK, cosmology=replace(PLANCK.cosmology, A_s=2 * PLANCK.cosmology.A_s))
    found = spectrum_of(with_numerics(doubled, l_max=2))
    for name in ("cl_bb_parts", "cl_bb_lensing_cross"):
        assert_within(found[name], 4 * spectrum[name].sel(ell=[2]), 1e-6, what=name)


def test_terms_of_different_spectra_add_before_they_are_squared(spectrum):
    """At 217 GHz the y distortion vanishes, and at 0 the kinetic amplitude is 1, against 5/2 in the brightness."""
    for frequency, kinetic in [(217.5, 2), (1.0, 1)]:
        settings = with_numerics(
            replace(PLANCK, reionization=replace(PLANCK.reionization, frequency=frequency)), l_max=100
        )
        ratio = (spectrum_of(settings).cl_bb_parts / spectrum.cl_bb_parts).sel(ell=100)
        assert_within(ratio[:3], [1, 1, (kinetic / 2.5) ** 2], 1e-3)
        assert kinetic / 2.5 < ratio[3] < 1  # mostly blackbody terms, alone or times the kinetic one
