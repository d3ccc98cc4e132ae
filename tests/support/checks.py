"""How the tests compare, and how they draw examples."""

import numpy as np
from hypothesis import settings

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=25)


def assert_within(found, expected, tolerance, scale=None, what=""):
    """|found - expected| <= tolerance * scale everywhere; by default relative to each expected value.

    It prints the largest error, which `pytest -rP` shows.
    """
    found, expected = np.asarray(found), np.asarray(expected)
    error = np.max(np.abs(found - expected) / np.abs(expected if scale is None else np.asarray(scale)))
    print(f"{what} error {error:.2e}, allowed {tolerance:g}".strip())
    assert error <= tolerance, what


def assert_within_envelope(found, expected, tolerance, axis=None, what=""):
    """The same, relative to the largest expected value along `axis`, for what changes sign."""
    envelope = np.abs(np.asarray(expected)).max(axis=axis, keepdims=True)
    assert_within(found, expected, tolerance, envelope, what)


def assert_spectra_within(found, expected, tolerance):
    """For spectra by name. TE changes sign, so it is held to sqrt(TT EE)."""
    for name in found:
        scale = np.sqrt(expected["TT"] * expected["EE"]) if name == "TE" else None
        assert_within(found[name], expected[name], tolerance, scale, name)
