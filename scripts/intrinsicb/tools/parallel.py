"""Loops over independent pieces of work, with threads and progress."""

import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from threadpoolctl import threadpool_limits
from tqdm import tqdm

Item = TypeVar("Item")
Result = TypeVar("Result")


def for_each(work: Callable[[Item], Result], items: Sequence[Item], threads: int, label: str) -> list[Result]:
    """`work` on every item, with a progress bar on the terminal once it has taken a few seconds.

    BLAS stays on one thread, so that the numbers do not depend on `threads`.
    """
    with threadpool_limits(1):
        pool = ThreadPoolExecutor(threads)
        try:
            results = pool.map(work, items) if threads > 1 else map(work, items)
            return list(tqdm(results, label, len(items), leave=False, file=sys.__stderr__, delay=5, mininterval=2))
        finally:
            pool.shutdown(cancel_futures=True)
