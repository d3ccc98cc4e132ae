"""The command `intrinsicb`: Snakemake on the packaged workflow, in the current folder."""

import argparse
import os
import sys
from pathlib import Path

from intrinsicb.errors import IntrinsicbError
from intrinsicb.inputs.plain.yaml_file import load_yaml
from intrinsicb.storage.files import write_text
from intrinsicb.tools.folders import is_writable, spare_cache_folder, user_cache_folder
from intrinsicb.version import __version__

USAGE = """\
usage: intrinsicb --cores N [TARGET ...] [Snakemake's options]
       intrinsicb init           write config/config.yaml, to start from
       intrinsicb init slurm     write profiles/slurm/config.yaml, for --profile profiles/slurm

Targets: spectrum, figures, scans, budget, claims, sweep, beyond, floor, benchmark, publish, publish_forecast;
and reionization, observed, bispectrum and forecast, each also with the ending _budget.
With none, all of the paper is built. `snakemake --help` lists the options."""
TEMPLATES = {  # the source, the copy, and the options that use it
    (): ("config/config.yaml", "config/config.yaml", "--cores 2"),
    ("slurm",): ("workflow/profiles/slurm/config.yaml", "profiles/slurm/config.yaml", "--profile profiles/slurm"),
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
    print(f"Wrote {target}. Edit it, then run: intrinsicb {TEMPLATES[what][2]} spectrum")


def _find_room_for_caches() -> None:
    """Snakemake stops, and matplotlib complains, if the user's cache folder cannot be written."""
    if not is_writable(user_cache_folder() / "snakemake"):
        os.environ["XDG_CACHE_HOME"] = str(spare_cache_folder())
        os.environ.setdefault("MPLCONFIGDIR", str(spare_cache_folder() / "matplotlib"))


def _with_every_layer(arguments: list[str]) -> list[str]:
    """With a last `--configfile` and `--config` that repeat all earlier ones, since Snakemake keeps only those.

    The files are checked first, since Snakemake reads them before the workflow can, and hangs or crashes on some.
    """
    parser = argparse.ArgumentParser("intrinsicb", add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[])
    parser.add_argument("--config", "-C", nargs="*", action="extend", default=[])
    end = arguments.index("--") if "--" in arguments else len(arguments)
    layers = parser.parse_known_args(arguments[:end])[0]
    try:
        for path in filter(Path.is_file, map(Path, layers.configfile)):
            load_yaml(path)
    except IntrinsicbError as error:
        sys.exit(f"intrinsicb: {error}")
    flags = [word for name, values in vars(layers).items() if values for word in (f"--{name}", *values)]
    return [*arguments[:end], *flags, *arguments[end:]]


def main() -> None:
    arguments = sys.argv[1:]
    if arguments in ([], ["-h"], ["--help"]):
        print(USAGE)
    elif arguments == ["--version"]:
        print(f"intrinsicb {__version__}")
    elif arguments[0] == "init":
        _init(tuple(arguments[1:]))
    else:
        arguments = _with_every_layer(arguments)
        _find_room_for_caches()
        snakefile = workflow_root() / "Snakefile"
        os.execv(sys.executable, [sys.executable, "-m", "snakemake", "--snakefile", str(snakefile), *arguments])
