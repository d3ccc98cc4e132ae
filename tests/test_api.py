"""The Python calls."""

import pytest

import intrinsicb
from intrinsicb import ConfigError


@pytest.mark.parametrize(
    ("function", "arguments", "named"),
    [
        ("compute_spectrum", {"cosmolgy": {}}, "cosmology"),
        ("compute_spectrum", {"threads": 0}, "threads"),
        ("compute_spectrum", {"vegas": {"ell": [10]}}, "vegas: has no effect"),
        ("compute_spectrum", {"three_point": {"n_side": 8}}, "three_point: has no effect"),
        ("compute_source_groups", {"spectra": ["EE"]}, "spectra: has no effect"),
        ("compute_three_point", {"k1": [0.5]}, "k1"),
        ("compute_three_point", {"three_point": {"k": 0.5}}, "three_point.k"),
        ("compute_spectrum", {"numerics": {"n_a": 6000, "n_k": 2000}}, "GB of memory"),
        ("compute_spectrum", {"numerics": {"l_max": 20000, "k_max": 2, "l_boost": 50, "bessel_boost": 8}}, "as long"),
        ("compute_spectrum", {"cosmology": {"H0": 150}, "numerics": {"eta_fs": 5000}}, "eta_fs"),
    ],
)
def test_a_bad_call_names_its_cause(function, arguments, named):
    with pytest.raises(ConfigError, match=named):
        getattr(intrinsicb, function)(**arguments)
