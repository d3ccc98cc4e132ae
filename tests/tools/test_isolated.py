"""Forked calls, from wherever users make them."""

import multiprocessing
import os

import pytest

from intrinsicb.errors import NumericalError
from intrinsicb.tools.isolated import isolated, side_by_side


def _fails():
    raise NumericalError("its cause")


def _in_a_worker(_):
    return isolated(os.getpid), side_by_side(abs, os.getpid, 2), os.getpid()


def test_a_worker_of_a_pool_does_the_work_itself():
    with multiprocessing.get_context("fork").Pool(1) as pool:
        ((alone, (threads, beside), worker),) = pool.map(_in_a_worker, [0])
    assert (alone, threads, beside) == (worker, 2, worker)


def test_the_call_beside_takes_one_of_the_threads_and_reports_its_error():
    threads, beside = side_by_side(abs, os.getpid, 3)
    assert threads == 2 and beside != os.getpid()
    assert side_by_side(abs, os.getpid, 1) == (1, os.getpid())
    with pytest.raises(NumericalError, match="its cause"):
        side_by_side(abs, _fails, 2)
