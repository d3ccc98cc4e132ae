"""The command `intrinsicb`: Snakemake on the packaged workflow, in the current folder."""

import argparse
import os
import sys
from pathlib import Path

from intrinsicb.errors import IntrinsicbError
from intrinsicb.inputs.plain.yaml_file import load_yaml
from intrinsicb.storage.files import write_text
from intrinsicb.tools.folders import is_writable, spare_cache_folder
from intrinsicb.version import __version__

USAGE = """\
usage: intrinsicb --cores N [TARGET ...] [Snakemake's options]
       intrinsicb init           write config/config.yaml, to start from
       intrinsicb init slurm     write profiles/slurm/config.yaml, for --profile profiles/slurm

Targets: spectrum, figures, scans, budget, claims, sweep, beyond, reionization, reionization_budget, floor,
benchmark, publish.
With none, all of the paper is built. `snakemake --help` lists the options."""
TEMPLATES = {
    (): ("config/config.yaml", "config/config.yaml"),
    ("slurm",): ("workflow/profiles/slurm/config.yaml", "profiles/slurm/config.yaml"),
}


def workflow_root() -> Path:
    """The folder of the Snakefile: inside the package in a wheel, two levels up in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "_workflow" if (package / "_workflow").is_dir() else package.parents[1]


def _init(what: tuple[str, ...]) -> None:
    if what not in TEMPLATES:
        sys.exit(f"intrinsicb init: unknown argument {' '.join(what)!r}\n{USAGE}")
    source, target = workflow_root() / TEMPLATES[what][0], Path(TEMPLATES[what][1])
    if target.exists():
        sys.exit(f"intrinsicb init: {target} exists, and is left as it is; move it away to get a new one")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        write_text(target, source.read_text(encoding="utf-8"))
    except (OSError, IntrinsicbError) as error:
        sys.exit(f"intrinsicb init: {error}")
    print(f"Wrote {target}. Edit it, then run: intrinsicb --cores 2 spectrum")


def _find_room_for_caches() -> None:
    """Snakemake stops, and matplotlib complains, if the user's cache folder cannot be written."""
    home = os.path.expanduser("~")  # noqa: PTH111 (pathlib raises for a user without a home)
    if not is_writable(Path(os.getenv("XDG_CACHE_HOME") or f"{home}/.cache", "snakemake")):
        os.environ["XDG_CACHE_HOME"] = str(spare_cache_folder())
        os.environ.setdefault("MPLCONFIGDIR", str(spare_cache_folder() / "matplotlib"))


def _check_config_files(arguments: list[str]) -> None:
    """Snakemake reads these before the workflow can, and hangs or ends in a traceback on some."""
    parser = argparse.ArgumentParser("intrinsicb", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", action="extend", type=Path, default=[])
    try:
        for path in filter(Path.is_file, parser.parse_known_args(arguments)[0].configfile):
            load_yaml(path)
    except IntrinsicbError as error:
        sys.exit(f"intrinsicb: {error}")


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        print(USAGE)
    elif arguments == ["--version"]:
        print(f"intrinsicb {__version__}")
    elif arguments[0] == "init":
        _init(tuple(arguments[1:]))
    else:
        _check_config_files(arguments)
        _find_room_for_caches()
        snakefile = workflow_root() / "Snakefile"
        os.execv(sys.executable, [sys.executable, "-m", "snakemake", "--snakefile", str(snakefile), *arguments])
