"""The limits of containers and batch jobs."""

import psutil
import pytest

from intrinsicb.tools.memory import available_megabytes

MACHINE = psutil.virtual_memory().total // 10**6
V1, V2 = "5:cpu:/other\n4:memory:/a/b\n0::/\n", "0::/a/b\n"


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        (V2, {"a/b/memory.max": 300e6, "a/memory.max": "max"}, 300),
        (V2, {"a/b/memory.max": "max", "a/memory.max": 200e6}, 200),
        (V2, {"memory.max": 100e6}, 100),  # a container that shows its own group as the top
        (V2, {"a/b/memory.max": "max"}, MACHINE),
        (V1, {"memory/a/b/memory.limit_in_bytes": 400e6, "memory/other/memory.limit_in_bytes": 1e6}, 400),
        (V1, {"memory/memory.limit_in_bytes": 500e6}, 500),
        (V1, {"memory/a/b/memory.limit_in_bytes": 2**63 - 4096}, MACHINE),
        (None, {}, MACHINE),
    ],
)
def test_the_lowest_limit_holds(tmp_path, groups, files, expected):
    contents = {
        f"sys/fs/cgroup/{name}": f"{limit if limit == 'max' else int(limit)}\n" for name, limit in files.items()
    }
    for name, text in (contents | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert available_megabytes(tmp_path) == expected
