"""Calls in forked processes: one that may take its process down with it, and one beside other work."""

import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from intrinsicb.errors import NumericalError

Result = TypeVar("Result")
Other = TypeVar("Other")


def _on_one_thread(function: Callable[[], Result]) -> Result:
    with threadpool_limits(1):  # OpenMP's threads do not survive a fork, and it would wait for them for ever
        return function()


def _attempt(function: Callable[[], Any]) -> tuple[Any, str | None]:
    try:
        return _on_one_thread(function), None
    except Exception as error:
        return None, " ".join(str(error).split()) or type(error).__name__


def _unwrapped(result: Result, failure: str | None) -> Result:
    if failure:
        raise NumericalError(failure)
    return result


def isolated(function: Callable[[], Result]) -> Result:
    """Call `function` in a forked process, on one thread. An exception, a STOP or a crash is a NumericalError.

    A worker of `multiprocessing.Pool` may have no children, so it takes the risk of a crash itself.
    """
    if multiprocessing.current_process().daemon:
        return _unwrapped(*_attempt(function))
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def child() -> None:
        receiver.close()  # or an orphan would wait for ever to send
        sender.send(_attempt(function))

    process = multiprocessing.get_context("fork").Process(target=child, daemon=True)
    with receiver:
        with sender:
            process.start()
        try:
            result, failure = receiver.recv()
        except EOFError:
            process.join()
            raise NumericalError(f"its process ended with status {process.exitcode}") from None
    process.join()
    return _unwrapped(result, failure)


def side_by_side(
    main: Callable[[Callable[[], int]], Result], beside: Callable[[], Other], threads: int
) -> tuple[Result, Other]:
    """Both results. `beside` takes one thread, as a forked process, until it ends. `main` can ask how many are free."""
    if threads == 1 or multiprocessing.current_process().daemon:
        other = beside()
        return main(lambda: threads), other
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        future = pool.submit(_on_one_thread, beside)
        return main(lambda: threads if future.done() else threads - 1), future.result()
