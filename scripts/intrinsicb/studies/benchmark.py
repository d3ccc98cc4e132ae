"""Time and memory of `compute_spectrum`, beside a first-order yardstick."""

import functools
import multiprocessing
import os
import platform
import resource
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path
from statistics import mean, median
from typing import Any, NamedTuple
from unittest import mock

import numpy as np
import xarray as xr
from threadpoolctl import threadpool_limits

from intrinsicb.api import compute_spectrum
from intrinsicb.first_order.transfer import transfer_functions
from intrinsicb.monte_carlo.green_points import green_point_table
from intrinsicb.monte_carlo.integration import vegas_point
from intrinsicb.quadrature.covariance import source_covariance
from intrinsicb.quadrature.green import green_functions
from intrinsicb.quadrature.projection import project
from intrinsicb.second_order.components import HELICITIES
from intrinsicb.settings.keys import Settings
from intrinsicb.settings.precision import with_range
from intrinsicb.storage.datasets import make_dataset
from intrinsicb.storage.markdown import markdown_table
from intrinsicb.thermal import grids
from intrinsicb.thermal.history import History
from intrinsicb.thermal.recombination import recombination_history

REPEATS = 3


class Row(NamedTuple):
    case: str
    seconds: float
    megabytes: float = 0.0  # 0 where it is not measured


def _seconds(work: Callable[..., Any], *arguments: Any) -> float:
    """With every memoised function of the package emptied first, so that only compiled code is reused."""
    for name, module in list(sys.modules.items()):
        if name.startswith("intrinsicb."):
            for thing in vars(module).values():
                getattr(thing, "cache_clear", lambda: None)()
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def _call(settings: Settings, threads: int = 1) -> None:
    compute_spectrum(asdict(settings.cosmology), asdict(settings.numerics), threads=threads)


def _yardstick(settings: Settings) -> None:
    """CAMB's lensed scalar and tensor spectra to l = 2500."""
    import camb  # kept out of the processes whose memory is measured

    c = settings.cosmology
    parameters = camb.set_params(
        H0=c.H0, ombh2=c.Omega_b * (c.H0 / 100) ** 2, omch2=c.Omega_cdm * (c.H0 / 100) ** 2, mnu=c.m_nu, r=1,
        WantTensors=True, lmax=2500, lens_potential_accuracy=1, max_l_tensor=2500, max_eta_k_tensor=5000,
    )  # fmt: skip
    with threadpool_limits(1):
        camb.get_results(parameters).get_cmb_power_spectra(parameters)


def _side_by_side(settings: Settings, threads: int) -> list[Row]:
    cases: dict[str, Callable[[Settings], None]] = {"CAMB yardstick": _yardstick, "compute_spectrum": _call}
    if threads > 1:
        cases["compute_spectrum, two threads"] = functools.partial(_call, threads=2)
    _call(settings)
    times: dict[str, list[float]] = {case: [] for case in cases}
    for n, case in product(range(1, REPEATS + 1), cases):
        cosmology = replace(settings.cosmology, H0=settings.cosmology.H0 * (1 + n / 200))
        times[case].append(_seconds(cases[case], replace(settings, cosmology=cosmology)))
    return [Row(case, median(values)) for case, values in times.items()]


def _stages(settings: Settings) -> list[Row]:
    rows = []

    def stage(name: str, function: Callable[..., xr.Dataset], *inputs: xr.Dataset) -> xr.Dataset:
        seconds = _seconds(function, settings, *inputs)
        tracemalloc.start()
        result = function(settings, *inputs)
        rows.append(Row(f"stage: {name}", seconds, tracemalloc.get_traced_memory()[1] / 1e6))
        tracemalloc.stop()
        return result

    history = stage("recombination", recombination_history)
    transfer, green = stage("transfer", transfer_functions, history), stage("green", green_functions, history)
    stage("projection", project, history, stage("covariance", source_covariance, history, transfer, green))
    return rows


def _peak_megabytes() -> float:
    """Of this process. On Linux getrusage would count the parent's peak too."""
    status = Path("/proc/self/status")
    if status.exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _first_call(settings: Settings) -> tuple[float, float]:
    return _seconds(_call, settings), _peak_megabytes()


def _in_new_process(case: str, settings: Settings, **environment: str) -> Row:
    with (
        mock.patch.dict(os.environ, environment),
        ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool,
    ):
        return Row(case, *pool.submit(_first_call, settings).result())


def _first_calls(settings: Settings) -> list[Row]:
    n = settings.numerics
    larger = {
        "compiled": n,
        "n_a x 10": replace(n, n_a=10 * n.n_a),
        "n_k x 10": replace(n, n_k=10 * n.n_k),
        "l_max x 10": replace(n, l_max=min(10 * n.l_max, 20000)),
        "l_max x 2.5, k_max x 2": replace(with_range(settings, n.eta_fs, 2 * n.k_max), l_max=int(2.5 * n.l_max)),
    }
    with tempfile.TemporaryDirectory() as empty:
        rows = [_in_new_process("new process: cold, compiling", settings, NUMBA_CACHE_DIR=empty)]
    return rows + [_in_new_process(f"new process: {case}", replace(settings, numerics=n)) for case, n in larger.items()]


def _vegas_cost(settings: Settings) -> Row:
    """Short runs scaled to 1% as 1 / error^2, then to all the multipoles that the quadrature samples."""
    short = replace(settings, vegas=replace(settings.vegas, evaluations=max(settings.vegas.evaluations // 8, 1000)))
    history = recombination_history(short)
    tables = history, transfer_functions(short, history), green_point_table(short, history)
    costs = []
    for ell, m in product(short.vegas.ell, HELICITIES):
        start = time.perf_counter()
        point = vegas_point(short, *tables, ell, m)
        costs.append((time.perf_counter() - start) * (point.cl_bb_error / point.cl_bb / 0.01).item() ** 2)
    jobs = len(HELICITIES) * np.sum(grids.multipoles(History(history), short.numerics) <= short.numerics.l_max)
    return Row(f"VEGAS to 1%, {jobs} integrals (scaled)", jobs * mean(costs))


def run_benchmark(settings: Settings, threads: int) -> xr.Dataset:
    """For the cosmology and numerics of `settings`, on one thread unless the case says otherwise."""
    settings = Settings(settings.cosmology, numerics=settings.numerics, vegas=settings.vegas)
    rows = [
        *_side_by_side(settings, threads),
        *_stages(settings),
        *_first_calls(settings),
        _vegas_cost(settings),
    ]
    cases, seconds, megabytes = map(np.array, zip(*rows, strict=True))
    return make_dataset(
        "benchmark",
        settings,
        {
            "time": ("case", seconds, "s", "wall time"),
            "memory": (
                "case",
                megabytes,
                "MB",
                "peak memory that a stage allocates or a process holds; 0 if not measured",
            ),
        },
        {"case": (cases, "1", "what was run")},
    )


def benchmark_report(benchmark: xr.Dataset) -> str:
    """The benchmark as Markdown."""
    yardstick = benchmark.time.values[0]
    rows = [
        (str(case), f"{seconds:.2f}", f"{seconds / yardstick:.2f}", f"{megabytes:.0f}" if megabytes else "")
        for case, seconds, megabytes in zip(
            benchmark.case.values, benchmark.time.values, benchmark.memory.values, strict=True
        )
    ]
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    return f"# Benchmark\n\n{machine}.\n\n" + markdown_table(("Case", "Seconds", "Yardsticks", "Peak MB"), rows)
