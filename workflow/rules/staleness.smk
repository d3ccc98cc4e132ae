# What makes a result stale, apart from its settings: changed code, and lost records.

import ast
import hashlib
from functools import cache

import intrinsicb

# Snakemake sees a changed setting only through its records in .snakemake/. The first rules depend on this
# file, which is as old as those records, so results that have lost theirs are rebuilt and not trusted.
RECORDS = Path(".snakemake/intrinsicb-records")
if not RECORDS.exists():
    RECORDS.parent.mkdir(exist_ok=True)
    RECORDS.touch()


@cache
def imported_files(path: Path) -> list[Path]:
    """The project's modules that a file imports."""
    found = []
    for node in ast.walk(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.ImportFrom):
            base = Path(intrinsicb.__file__).parents[1] if node.module.startswith("intrinsicb") else SCRIPTS
            stem = base.joinpath(*node.module.split("."))
            found += [p.with_suffix(".py") for p in (stem, *(stem / name.name for name in node.names))]
    return [path for path in found if path.is_file()]


def code_of(script: str) -> str:
    """A hash of a script and all that it imports. As a parameter, it reruns the rule when one of them changes."""
    files = [SCRIPTS / f"{script}.py"]
    for path in files:
        files += [new for new in dict.fromkeys(imported_files(path)) if new not in files]
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()[:16]
