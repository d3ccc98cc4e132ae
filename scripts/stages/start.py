"""The script of every rule. It runs the script that the rule names: in the warm process if there is one, else here."""

import gc
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))  # a conda environment does not get Snakemake's PYTHONPATH

from stages.warm.client import hand_over, run_here

gc.freeze()  # for a quicker exit
job = sys.modules["__main__"].snakemake
status = hand_over(job)
sys.exit(run_here(job) if status is None else status)
