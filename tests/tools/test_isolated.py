"""Forked calls, from wherever users make them."""

import multiprocessing
import os
import time
from functools import partial
from operator import call

import pytest

from intrinsicb.errors import NumericalError
from intrinsicb.tools.isolated import isolated, side_by_side


def _fails():
    raise NumericalError("its cause")


def _until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)


def _in_a_worker(_):
    return isolated(os.getpid), side_by_side(call, os.getpid, 2), os.getpid()


def test_a_worker_of_a_pool_does_the_work_itself():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        ((alone, (threads, beside), worker),) = pool.map(_in_a_worker, [0])
    assert (alone, threads, beside) == (worker, 2, worker)


def test_the_call_beside_takes_one_of_the_threads_until_it_ends(tmp_path):
    def main(free_threads):
        first = free_threads()
        (tmp_path / "asked").touch()
        _until(lambda: free_threads() != first)
        return first, free_threads()

    assert side_by_side(main, partial(_until, (tmp_path / "asked").exists), 3)[0] == (2, 3)


def test_the_call_beside_has_a_process_of_its_own_and_reports_its_error():
    assert side_by_side(call, os.getpid, 2)[1] != os.getpid()
    assert side_by_side(call, os.getpid, 1) == (1, os.getpid())
    with pytest.raises(NumericalError, match="its cause"):
        side_by_side(call, _fails, 2)
