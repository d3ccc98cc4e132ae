"""The Python calls."""

import numpy as np
import pytest

import intrinsicb
from intrinsicb import ConfigError
from support.models import model, recombination_of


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
        ("compute_spectrum", {"reionization": {"width": 1}}, "reionization: has no effect"),
        ("compute_reionization", {}, "tau_reio: is 0, .* nothing to compute"),
        ("compute_reionization", {"sources": "all"}, "sources: has no effect"),
        ("compute_reionization", {"direct_b_source": False}, "direct_b_source: has no effect"),
        ("compute_reionization", {"numerics": {"n_l": 8}}, "numerics.n_l: has no effect"),
        ("compute_reionization", {"numerics": {"l_maks": 8}}, "l_max"),
        ("compute_reionization", {"reionization": {"frequency": 1.5e11}}, "frequency.*GHz"),
    ],
)
def test_a_bad_call_names_its_cause(function, arguments, named):
    with pytest.raises(ConfigError, match=named):
        getattr(intrinsicb, function)(**arguments)


def test_reionization_refuses_a_table_of_x_e(tmp_path):
    table = recombination_of(model()).sel(z=slice(10, 1e4))
    np.savetxt(tmp_path / "x_e.txt", np.column_stack([table.z, table.x_e]), header="z x_e")
    with pytest.raises(ConfigError, match=r"recombination\.table: has no effect"):
        intrinsicb.compute_reionization({"tau_reio": 0.05}, recombination={"table": tmp_path / "x_e.txt"})
