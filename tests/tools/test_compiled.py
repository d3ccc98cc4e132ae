"""The cache of compiled code."""

import subprocess
import sys
from pathlib import Path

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
