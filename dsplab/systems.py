"""Hunt for a counterexample to a system's linearity, time invariance, causality or memorylessness."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from dsplab.signals import Signal

__all__ = ["find_counterexample"]

System = Callable[[Signal], Signal]
_TRIALS = 200


@dataclass(frozen=True)
class Finding:
    """The outcome of a hunt; true if it found a counterexample.

    The property says that `left` and `right`, both made from `inputs`, agree at time `n`. They do not.
    """

    text: str
    inputs: tuple[Signal, ...] = ()
    left: Signal | None = None
    right: Signal | None = None
    n: int | None = None

    def __bool__(self) -> bool:
        return self.n is not None

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True)
class _Claim:
    inputs: tuple[Signal, ...]
    setting: str
    left: tuple[str, Signal]
    right: tuple[str, Signal]
    times: range | None = None  # where the two sides must agree; everywhere by default


def _linear(system: System, x1: Signal, x2: Signal, k: int, complex_inputs: bool) -> _Claim:
    c = k * 1j if complex_inputs else k
    left, right = system(c * x1 + x2), c * system(x1) + system(x2)
    setting = f"x1 = {x1}, x2 = {x2} and c = {c + 0}"
    return _Claim((x1, x2), setting, ("T{c x1 + x2}", left), ("c T{x1} + T{x2}", right))


def _time_invariant(system: System, x: Signal, _: Signal, k: int, __: bool) -> _Claim:
    left, right = system(x.shift(k)), system(x).shift(k)
    return _Claim((x,), f"x = {x} and a delay of {k}", ("delaying first", left), ("delaying last", right))


def _spliced(system: System, x1: Signal, other: Signal, times: range, where: str) -> _Claim:
    """Compare the responses to x1 and to a signal that equals x1 at `times` and `other` elsewhere."""
    n = (x1 + other).n
    x1 = Signal(x1(n), n[0])
    x2 = Signal(np.where(np.isin(n, times), x1(n), other(n)), n[0])
    setting = f"x1 = {x1} and x2 = {x2}, which agree {where}"
    return _Claim((x1, x2), setting, ("T{x1}", system(x1)), ("T{x2}", system(x2)), times)


def _causal(system: System, x1: Signal, x2: Signal, k: int, _: bool) -> _Claim:
    now = x1.start + k % len(x1) - 1
    return _spliced(system, x1, x2, range(now - 10_000, now + 1), f"up to n = {now}")


def _memoryless(system: System, x1: Signal, x2: Signal, k: int, _: bool) -> _Claim:
    now = x1.start + k % (len(x1) + 2) - 1
    return _spliced(system, x1, x2, range(now, now + 1), f"at n = {now}")


_CLAIMS = {"linear": _linear, "time-invariant": _time_invariant, "causal": _causal, "memoryless": _memoryless}


def _trials(complex_inputs: bool) -> Iterator[tuple[Signal, Signal, int]]:
    """Short whole-number inputs first, so that a counterexample can be checked by hand."""
    rng = np.random.default_rng(0)
    for trial in range(_TRIALS):
        size = 1 + trial // 10 if trial < 100 else int(rng.integers(5, 120))
        scale = 1 if trial < 100 else 10 ** rng.uniform(-3, 4)
        values = scale * rng.choice([-3, -2, -1, 1, 2, 3], (4, size))
        first, second = values[:2] + 1j * values[2:] if complex_inputs else values[:2]
        start = int(rng.integers(-size, size))
        yield (
            Signal(first, start),
            Signal(second, start),
            int(rng.choice([-1, 1]) * rng.integers(1, size + 2)),
        )


def _on_signals(function: Callable[[Any], Any]) -> System:
    def system(x: Signal) -> Signal:
        try:
            y = function(Signal(x.values, x.start))
        except TypeError as error:
            try:  # written for arrays: it slices its input, say, or adds a constant
                y = function(x.values.copy())
            except Exception:
                raise error from None
        if y is None:
            raise ValueError("The system returned None: it must return its output.")
        return y if isinstance(y, Signal) else Signal(y, x.start)

    return system


def find_counterexample(system: Callable[[Any], Any], claim: str, *, complex_inputs: bool = False) -> Finding:
    """Try to refute that `system` is "linear", "time-invariant", "causal" or "memoryless".

    The system takes a `Signal` and returns a `Signal`, or an array that starts where the input starts.
    Samples at which it is undefined (0/0) are passed over. Finding nothing is evidence, not proof.
    Taught in the lab `systems`.

    >>> bool(find_counterexample(lambda x: x * x, "linear"))
    True
    >>> find_counterexample(lambda x: x * x, "causal")
    No counterexample to 'causal' in 200 trials. That is evidence, not a proof.
    """
    if claim not in _CLAIMS:
        raise ValueError(f"The claim must be one of {', '.join(map(repr, _CLAIMS))}, not {claim!r}.")
    for x1, x2, k in _trials(complex_inputs):
        with np.errstate(all="ignore"):
            test = _CLAIMS[claim](_on_signals(system), x1, x2, k, complex_inputs)
            (left_name, left), (right_name, right) = test.left, test.right
            n = (left - right).n
            n = n if test.times is None else n[(n >= test.times.start) & (n < test.times.stop)]
            both = np.concatenate([left.values, right.values])
            gap = np.abs(left(n) - right(n))
            differs = np.isfinite(gap) & (gap > 1e-9 * np.abs(both[np.isfinite(both)]).max(initial=0))
        if differs.any():
            at = int(n[differs][0])
            text = (
                f"Not {claim}. Take {test.setting}.\n"
                f"At n = {at}, {left_name} gives {left(at) + 0:.6g}, but {right_name} gives {right(at) + 0:.6g}."
            )
            return Finding(text, test.inputs, left, right, at)
    return Finding(f"No counterexample to {claim!r} in {_TRIALS} trials. That is evidence, not a proof.")
