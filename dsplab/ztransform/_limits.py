"""How large a problem may be, and the clock that stops whatever those limits let through."""

import contextlib
import ctypes
import threading
from collections.abc import Iterator

MAX_ORDER = 24  # poles away from the origin, counted with their multiplicity
MAX_SHIFT = 1000  # samples from n = 0
MAX_SECONDS = 10


def check_order(order: int) -> None:
    if order > MAX_ORDER:
        raise ValueError(f"The order is at least {order}, and the limit is {MAX_ORDER}.")


def check_shift(shift: int) -> None:
    if abs(shift) > MAX_SHIFT:
        raise ValueError(f"This reaches {abs(shift)} samples from n = 0, and the limit is {MAX_SHIFT}.")


class _OutOfTime(BaseException):
    """Not an Exception, so that no handler inside SymPy swallows it."""


@contextlib.contextmanager
def time_limit() -> Iterator[None]:
    """Refuse after MAX_SECONDS. No size limit bounds SymPy's work on every mix of symbols and radicals."""
    # A signal would do on Unix only, and only in the main thread.
    caller, interrupt = ctypes.c_ulong(threading.get_ident()), ctypes.pythonapi.PyThreadState_SetAsyncExc
    timer = threading.Timer(MAX_SECONDS, interrupt, (caller, ctypes.py_object(_OutOfTime)))
    timer.daemon = True
    try:
        try:
            timer.start()
            yield
        finally:
            timer.cancel()
            timer.join()
    except _OutOfTime:
        raise ValueError(
            f"No closed form was found within the limit of {MAX_SECONDS} s. "
            "Put numbers in place of symbols, or split the problem into parts."
        ) from None
