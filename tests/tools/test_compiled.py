"""The cache of compiled code."""

import subprocess
import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]


def test_kernels_are_cached_where_neither_the_install_nor_home_can_be_written(tmp_path):
    (tmp_path / "__pycache__").touch()  # a file in the way stops even root
    (tmp_path / "square.py").write_text(
        "from intrinsicb.tools.compiled import kernel\n@kernel\ndef f(x): return x * x\n"
    )
    environment = {"PYTHONPATH": str(ROOT / "scripts"), "HOME": str(tmp_path / "__pycache__"), "TMPDIR": str(tmp_path)}
    call = [sys.executable, "-c", "from square import f; print(f(3), sum(f.stats.cache_hits.values()))"]
    outputs = [subprocess.check_output(call, cwd=tmp_path, env=environment, text=True).split() for _ in range(2)]
    assert outputs == [["9", "0"], ["9", "1"]]


HELPER = """
from intrinsicb.tools.compiled import kernel
@kernel
def helper(x): return x + OFFSET
"""
OUTER = """
from intrinsicb.tools.compiled import kernel
@kernel
def outer(x): return (lambda: POINTS * helper(x))() + WEIGHTS[1] + library.SHIFT
"""


def imported(path, text, **names):
    """As a new process would import the file, with `names` from other files."""
    path.write_text(text)
    vars(module := ModuleType(path.stem)).update(names)
    exec(compile(text, path, "exec"), vars(module))
    return module


@pytest.fixture(scope="module")
def call(tmp_path_factory):
    """The result of `outer`, whose own file never changes, and whether it came from the cache."""
    folder = tmp_path_factory.mktemp("kernels")

    def call(points=4, weight=10.0, shift=100, offset=1, helper=HELPER):
        with pytest.MonkeyPatch.context() as patch:
            inner = imported(folder / "inner.py", helper, OFFSET=offset)
            names = {"POINTS": points, "WEIGHTS": np.array([0, weight]), "helper": inner.helper}
            module = imported(folder / "outer.py", OUTER, library=imported(folder / "c.py", f"SHIFT={shift}"), **names)
            patch.setitem(sys.modules, "inner", inner)
            patch.setitem(sys.modules, "outer", module)
            return module.outer(2.0), bool(module.outer.stats.cache_hits)

    assert [call(), call()] == [(122, False), (122, True)]
    call.folder = folder
    return call


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"points": 6}, 128),
        ({"weight": 20.0}, 132),
        ({"shift": 0}, 22),
        ({"offset": 2}, 126),
        ({"helper": HELPER.replace("+", "-")}, 114),
    ],
)
def test_compiled_code_follows_what_it_uses_from_other_files(call, change, expected):
    assert call(**change) == (expected, False)


def test_damaged_compiled_code_is_not_run(call):
    call()
    for path in call.folder.rglob("*.nbc"):
        path.write_bytes(path.read_bytes()[:-100])
    assert call() == (122, False)
