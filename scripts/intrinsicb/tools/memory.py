"""How much memory this process may use."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

# By the controllers of a line of /proc/self/cgroup: its mount point, and the file of the limit. Version 2 names none.
LIMIT_FILES = {"": ("sys/fs/cgroup", "memory.max"), "memory": ("sys/fs/cgroup/memory", "memory.limit_in_bytes")}


def cgroup_limits(root: Path = Path("/")) -> Iterator[int]:
    """In bytes, of this process's control group and of those above it. A container may show only the top one."""
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            for controller in LIMIT_FILES.keys() & controllers.split(","):
                mount, name = LIMIT_FILES[controller]
                group = Path(path.lstrip("/"))
                for folder in (group, *group.parents):
                    with suppress(OSError, ValueError):  # no such file, or "max"
                        yield int((root / mount / folder / name).read_text())


def available_megabytes(root: Path = Path("/")) -> int:
    """The machine's memory, or the limit of a container or batch job if that is lower."""
    return min([os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"), *cgroup_limits(root)]) // 10**6
