# What makes a result stale, apart from its settings: changed code, and lost records.

import hashlib
import re
from functools import cache

import intrinsicb

# Snakemake sees a changed setting only through its records in .snakemake/. The first rules depend on this
# file, which is as old as those records, so results that have lost theirs are rebuilt and not trusted.
RECORDS = Path(".snakemake/intrinsicb-records")
if not RECORDS.exists():
    RECORDS.parent.mkdir(exist_ok=True)
    RECORDS.touch()

IMPORT = re.compile(r"^ *from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)  # far quicker than parsing


@cache
def imported_files(path: Path) -> list[Path]:
    """The project's modules that a file imports."""
    found = []
    for module, names in IMPORT.findall(path.read_text(encoding="utf-8")):
        base = Path(intrinsicb.__file__).parents[1] if module.startswith("intrinsicb") else SCRIPTS
        stem = base.joinpath(*module.split("."))
        candidates = [stem / name for name in re.findall(r"\w+", names)] if stem.is_dir() else [stem]
        found += [candidate.with_suffix(".py") for candidate in candidates]
    return [path for path in found if path.is_file()]


@cache
def code_of(script: str) -> str:
    """A hash of a script and all that it imports. As a parameter, it reruns the rule when one of them changes."""
    files = [SCRIPTS / f"{script}.py"]
    for path in files:
        files += [new for new in dict.fromkeys(imported_files(path)) if new not in files]
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]
