"""Write requirements.txt and environment.yaml from pyproject.toml, at the newest versions that pip finds.

Run it with the oldest supported Python: python3.11 envs/pin.py
"""

import json
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
HEADER = "# Written by envs/pin.py.\n"

command = [
    sys.executable,
    "-m",
    "pip",
    "install",
    "--dry-run",
    "--ignore-installed",
    "--quiet",
    "--report",
    "-",
]
report = subprocess.run([*command, f"{HERE.parent}[test]"], check=True, stdout=subprocess.PIPE).stdout
packages = [entry["metadata"] for entry in json.loads(report)["install"]]
pins = sorted(f"{p['name'].lower()}=={p['version']}" for p in packages if p["name"] != "intrinsicb")

(HERE / "requirements.txt").write_text(HEADER + "".join(f"{pin}\n" for pin in pins))
conda = "channels: [conda-forge, nodefaults]\ndependencies:\n  - python=3.11\n  - pip\n  - pip:\n"
(HERE / "environment.yaml").write_text(HEADER + conda + "".join(f"      - {pin}\n" for pin in pins))
