"""The cache of compiled code."""

import shutil
import subprocess
import sys

from intrinsicb.tools.digests import PACKAGE

KERNEL = """
from intrinsicb.constant import FACTOR
from intrinsicb.tools.compiled import kernel
@kernel
def f(x): return FACTOR * x
"""
CALL = (
    "from intrinsicb.scaled import f; import numba; print(f(3), len(f.stats.cache_hits), repr(numba.config.CACHE_DIR))"
)


def test_a_kernel_is_cached_with_no_place_of_its_own_and_follows_a_constant_from_another_file(tmp_path):
    package = tmp_path / "intrinsicb"
    shutil.copytree(PACKAGE / "tools", package / "tools", ignore=shutil.ignore_patterns("__pycache__"))
    (package / "__init__.py").touch()
    (package / "scaled.py").write_text(KERNEL)
    (blocked := package / "__pycache__").touch()  # a file in the way stops even root
    environment = {"HOME": str(blocked), "TMPDIR": str(tmp_path)}

    def call(factor):
        (package / "constant.py").write_text(f"FACTOR = {factor}")
        return subprocess.check_output([sys.executable, "-c", CALL], cwd=tmp_path, env=environment, text=True).split()

    assert [call(2), call(2), call(5)] == [["6", "0", "''"], ["6", "1", "''"], ["15", "0", "''"]]
