"""A call that may take its process down with it."""

import multiprocessing
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

from intrinsicb.errors import NumericalError

Result = TypeVar("Result")


def _answer(sender: Connection, function: Callable[[], Any]) -> None:
    try:
        with threadpool_limits(1):  # OpenMP's threads do not survive a fork
            sender.send((function(), None))
    except Exception as error:
        sender.send((None, " ".join(str(error).split()) or type(error).__name__))


def isolated(function: Callable[[], Result]) -> Result:
    """Call `function` in a forked process, on one thread. An exception, a STOP or a crash is a NumericalError."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def child() -> None:
        receiver.close()  # or an orphan would wait for ever to send
        _answer(sender, function)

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
    if failure:
        raise NumericalError(failure)
    return result
