"""Hunt for a counterexample to a system's linearity, time invariance, causality or memorylessness."""

import copy
import functools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dsplab.signals import Signal

__all__ = ["find_counterexample"]

System = Callable[[Signal], Signal]
_TRIALS = 200
_TOLERANCE = 1e-4  # of the largest output: a narrow recursive filter loses many digits to rounding
_PADDING = 1024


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
class _Trial:
    x1: Signal
    x2: Signal  # at the same times as x1
    k: int  # never 0
    c: complex

    def padded(self) -> "_Trial":
        x1, x2 = (Signal(np.pad(x.values, _PADDING), x.start - _PADDING) for x in (self.x1, self.x2))
        return replace(self, x1=x1, x2=x2)


@dataclass(frozen=True)
class _Comparison:
    """Two named outputs that a property says are equal at `times`."""

    inputs: tuple[Signal, ...]
    setting: Callable[[int], str]  # describes the inputs, given the time of the disagreement
    sides: dict[str, Signal]
    times: NDArray[np.int64]
    terms: tuple[Signal, ...] = ()  # what a side was added up from: it may be far smaller than they are

    def peak(self) -> float:
        return _peak(*self.sides.values(), *self.terms)

    def disagreements(self, tolerance: float) -> NDArray[np.int64]:
        left, right = self.sides.values()
        gap = np.abs(left(self.times) - right(self.times))
        return self.times[np.isfinite(gap) & (gap > tolerance)]


def _peak(*signals: Signal) -> float:
    values = np.concatenate([x.values for x in signals])
    return float(np.abs(values[np.isfinite(values)]).max(initial=0))


def _linear(system: System, trial: _Trial) -> _Comparison:
    x1, x2, c = trial.x1, trial.x2, trial.c
    left, y1, y2 = system(c * x1 + x2), c * system(x1), system(x2)
    sides = {"T{c x1 + x2}": left, "c T{x1} + T{x2}": y1 + y2}
    times = (left + y1 + y2).n
    return _Comparison((x1, x2), lambda _: f"x1 = {x1}, x2 = {x2} and c = {c + 0}", sides, times, (y1, y2))


def _time_invariant(system: System, trial: _Trial) -> _Comparison:
    x, k = trial.x1, trial.k
    right = system(x).shift(k)
    if k > 0:  # a system written for arrays cannot see `start`, so delay by leading zeros
        left = system(Signal(np.pad(x.values, (k, 0)), x.start))
        times = np.intersect1d(left.n, right.n)
    else:
        left = system(x.shift(k))
        times = np.union1d(left.n, right.n)
    sides = {"delaying first": left, "delaying last": right}
    return _Comparison((x,), lambda _: f"x = {x} and a delay of {k}", sides, times)


def _spliced(system: System, trial: _Trial, shared: Callable[[Any], Any], where: str) -> _Comparison:
    """Compare the responses to two inputs that are equal at the times n for which `shared(n)` holds."""
    x1 = trial.x1
    x2 = Signal(np.where(shared(x1.n), x1.values, trial.x2.values), x1.start)
    left, right = system(x1), system(x2)
    n = np.union1d(left.n, right.n)
    return _Comparison(
        (x1, x2),
        lambda at: f"x1 = {x1} and x2 = {x2}, which agree {where} n = {at}",
        {"T{x1}": left, "T{x2}": right},
        n[shared(n)],
    )


def _chosen_time(trial: _Trial) -> int:
    times = trial.x1.n[trial.x1.values != 0]
    return int(times[trial.k % len(times)])


def _causal(system: System, trial: _Trial) -> _Comparison:
    change = _chosen_time(trial)
    return _spliced(system, trial, lambda n: n < change, "up to")


def _memoryless(system: System, trial: _Trial) -> _Comparison:
    change = _chosen_time(trial)
    return _spliced(system, trial, lambda n: n != change, "at")


_CLAIMS = {"linear": _linear, "time-invariant": _time_invariant, "causal": _causal, "memoryless": _memoryless}


@functools.cache
def _trials(complex_inputs: bool) -> tuple[_Trial, ...]:
    """Short whole-number inputs first, so that a counterexample can be checked by hand."""
    rng = np.random.default_rng(0)
    trials = []
    for trial in range(_TRIALS):
        size = 1 + trial // 10 if trial < 100 else int(rng.integers(5, 120))
        scale = 1 if trial < 100 else 10 ** rng.uniform(-3, 4)
        values = scale * rng.choice([-3, -2, -1, 1, 2, 3], (4, size))
        first, second = values[:2] + 1j * values[2:] if complex_inputs else values[:2]
        start = int(rng.integers(-size, size))
        k = int(rng.choice([-1, 1]) * rng.integers(1, size + 2))
        c = k * 1j if complex_inputs else k
        trials.append(_Trial(Signal(first, start), Signal(second, start), k, c))
    return tuple(trials)


def _on_signals(function: Callable[[Any], Any]) -> System:
    def system(x: Signal) -> Signal:
        try:
            y = function(Signal(x.values, x.start))
        except (TypeError, AttributeError) as error:
            try:  # written for arrays: it slices its input, say, or adds a constant
                y = function(x.values.copy())
            except (TypeError, AttributeError):
                raise error from None
        if y is None:
            raise ValueError("The system returned None: it must return its output.")
        return y if isinstance(y, Signal) else Signal(y, x.start)

    return system


def _refute(compare: Callable[[_Trial], _Comparison], trial: _Trial, claim: str) -> Finding | None:
    test = compare(trial)
    if all(len(side) and not np.isfinite(side.values).any() for side in test.sides.values()):
        raise ValueError("The system's output is never finite.")
    tolerance = _TOLERANCE * test.peak() + 1e-12 * _peak(*test.inputs)
    times = test.disagreements(tolerance)
    # A signal is zero outside its values, so a fault that more zeros cure comes only from an array's ends.
    if not len(times) or not len(compare(trial.padded()).disagreements(tolerance)):
        return None
    at = int(times[0])
    first, second = (f"{name} gives {side(at) + 0:.6g}" for name, side in test.sides.items())
    left, right = test.sides.values()
    text = f"Not {claim}. Take {test.setting(at)}.\nAt n = {at}, {first}, but {second}."
    return Finding(text, copy.deepcopy(test.inputs), left, right, at)


def find_counterexample(system: Callable[[Any], Any], claim: str, *, complex_inputs: bool = False) -> Finding:
    """Try to refute a claim about a system, by running it on many inputs.

    It passes over samples at which the system is undefined (0/0), inputs too short for it, effects of an
    array's ends, and differences under 0.01% of the output. Finding nothing is evidence, not proof.

    Taught in the lab `systems`.

    Parameters:
        system: A function that takes a `Signal` or an array, and returns a `Signal`, or an array that starts where
            the input starts.
        claim: "linear", "time-invariant", "causal" or "memoryless".
        complex_inputs: Whether to try complex signals too.

    Returns:
        A finding that prints as a sentence, and is true if the claim was refuted.

    >>> bool(find_counterexample(lambda x: x * x, "linear"))
    True
    >>> find_counterexample(lambda x: x * x, "causal")
    No counterexample to 'causal' in 200 trials. That is evidence, not a proof.
    """
    if claim not in _CLAIMS:
        raise ValueError(f"The claim must be one of {', '.join(map(repr, _CLAIMS))}, not {claim!r}.")
    if isinstance(system, Signal) or not callable(system):
        raise ValueError("The system must be a function, such as lambda x: convolve(x, h).")
    compare = functools.partial(_CLAIMS[claim], _on_signals(system))
    refusals = []
    for trial in _trials(complex_inputs):
        try:
            with np.errstate(all="ignore"):
                if finding := _refute(compare, trial, claim):
                    return finding
        except (ValueError, IndexError) as refusal:
            refusals.append(refusal)
    tried = _TRIALS - len(refusals)
    if tried < _TRIALS // 10:
        raise refusals[-1]
    return Finding(f"No counterexample to {claim!r} in {tried} trials. That is evidence, not a proof.")
