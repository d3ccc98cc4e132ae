"""Short digests that tell whether data or code have changed."""

import hashlib
import json
from functools import cache
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parents[1]
LENGTH = 16


def digest(data: Any) -> str:
    """Of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:LENGTH]


def file_digest(path: str | Path) -> str:
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()[:LENGTH]


@cache
def source_digest(folder: Path = PACKAGE) -> str:
    """Of the modules in a folder of the package. It is the same in a checkout and in a wheel."""
    modules = {path.relative_to(folder).as_posix(): path for path in folder.rglob("[A-Za-z_]*.py")}
    return digest({name: file_digest(path) for name, path in modules.items() if not name.startswith("_workflow/")})
