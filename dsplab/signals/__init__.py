"""Finite sequences that keep their time index, and the period of a discrete-time signal."""

from __future__ import annotations

import contextlib
import math
import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsplab.signals._convolution import convolution_sum

__all__ = ["Signal", "convolve", "period"]


def _whole(value: Any, what: str, least: float = -math.inf) -> int:
    try:
        is_whole = isinstance(value, int) or (np.ndim(value) == 0 and value == int(value))
    except (TypeError, ValueError, OverflowError):
        is_whole = False
    if not is_whole:
        raise ValueError(f"{what} must be a whole number, not {value!r}.")
    if value < least:
        raise ValueError(f"{what} must be at least {least}, not {value}.")
    return int(value)


class Signal:
    """The sequence x(n) whose `values` begin at n = `start`, and which is zero everywhere else.

    ``x(n)`` reads samples by time index, and ``x.values[i]`` by position. Arithmetic lines signals up
    in time; an array as long as the signal can weight it, as in ``x.n * x``. In a notebook a signal shows
    itself as a stem plot.

    Taught in the lab `sequences`.

    Parameters:
        values: The samples, real or complex, shape (N,).
        start: The time index of the first of them.

    >>> x = Signal([2, 1, 2, 4, 1], start=-2)
    >>> x.reverse().shift(1)
    Signal([1., 4., 2., 1., 2.], start=-1)
    >>> print(x(1), x(50))
    4.0 0.0
    """

    __array_priority__ = 1000  # so that np.float64(2) * x is a Signal too

    def __init__(self, values: ArrayLike, start: int = 0) -> None:
        samples = np.array(values, ndmin=1)
        if samples.ndim != 1:
            raise ValueError(f"A Signal holds one row of samples, not an array of shape {samples.shape}.")
        if samples.dtype.kind == "O":  # Fractions or SymPy numbers
            with contextlib.suppress(TypeError, ValueError):
                samples = np.array([complex(sample) for sample in samples])
                samples = samples if samples.imag.any() else samples.real
        if samples.dtype.kind not in "biufc":
            raise ValueError(f"A Signal holds numbers, not {values!r}.")
        self.values: NDArray[Any] = samples.astype(complex if np.iscomplexobj(samples) else float)
        self.start = _whole(start, "start")

    @property
    def n(self) -> NDArray[np.int64]:
        """The time index of each value: integers, shape (N,)."""
        return np.arange(self.start, self.start + len(self))

    @property
    def energy(self) -> float:
        """The sum of |x(n)|²."""
        return float(np.vdot(self.values, self.values).real)

    def __call__(self, n: ArrayLike) -> Any:
        index = np.asarray(n)
        if index.dtype.kind != "i" and not np.all(np.isfinite(index) & (index == np.round(index))):
            raise ValueError("A discrete-time signal has values only at whole n.")
        position = index.astype(int) - self.start
        outside = (position < 0) | (position >= len(self))
        samples = self.values.take(position, mode="clip") if len(self) else 0.0
        return np.where(outside, 0, samples)[()]

    def shift(self, delay: int) -> Signal:
        """Move the signal in time.

        Parameters:
            delay: A whole number of samples. A positive delay makes the signal later.

        Returns:
            The signal x(n - delay).
        """
        return Signal(self.values, self.start + _whole(delay, "The delay"))

    def reverse(self) -> Signal:
        """Return the signal x(-n)."""
        return Signal(self.values[::-1], 1 - self.start - len(self))

    def downsample(self, factor: int) -> Signal:
        """Keep the samples at multiples of `factor`, wherever the signal starts.

        Parameters:
            factor: A whole number, from 1.

        Returns:
            The signal x(factor · n).
        """
        factor = _whole(factor, "The factor", least=1)
        first = -(-self.start // factor)
        return Signal(self.values[first * factor - self.start :: factor], first)

    def upsample(self, factor: int) -> Signal:
        """Spread the samples out, with zeros between them.

        Parameters:
            factor: A whole number, from 1.

        Returns:
            The signal x(n / factor), which is zero where n is not a multiple of `factor`.
        """
        factor = _whole(factor, "The factor", least=1)
        values = np.zeros(max((len(self) - 1) * factor + 1, 0), self.values.dtype)
        values[::factor] = self.values
        return Signal(values, self.start * factor)

    def conj(self) -> Signal:
        """Return the signal's complex conjugate, x*(n)."""
        return Signal(self.values.conj(), self.start)

    def even(self) -> Signal:
        """Return the even part, (x(n) + x(-n)) / 2, with no conjugate."""
        return (self + self.reverse()) / 2

    def odd(self) -> Signal:
        """Return the odd part, (x(n) - x(-n)) / 2, with no conjugate."""
        return (self - self.reverse()) / 2

    def dtft(self, omega: ArrayLike) -> Any:
        """The discrete-time Fourier transform: the sum of x(n) exp(-j omega n).

        Parameters:
            omega: Frequencies in rad/sample, of any shape.

        Returns:
            Complex values, in the same shape.
        """
        delay = np.exp(-1j * np.asarray(omega, dtype=float))
        return np.polyval(self.values[::-1], delay) * np.exp(-1j * np.asarray(omega) * self.start)

    def _combine(self, other: Any, operation: Callable[[Any, Any], Any]) -> Signal:
        if not isinstance(other, Signal):
            weights = operation in (operator.mul, operator.truediv) and np.shape(other) == (len(self),)
            if np.ndim(other) != 0 and not weights:
                raise TypeError("An array has no time index: wrap it as Signal(values, start) first.")
            return Signal(operation(self.values, other), self.start)
        if (self.start, len(self)) == (other.start, len(other)):
            return Signal(operation(self.values, other.values), self.start)
        present = [x for x in (self, other) if len(x)] or [self]
        start = min(x.start for x in present)
        n = np.arange(start, max(x.start + len(x) for x in present))
        return Signal(operation(self(n), other(n)), start)

    def __add__(self, other: Signal | complex) -> Signal:
        if not isinstance(other, Signal) and np.ndim(other) == 0 and other != 0:  # sum() starts from 0
            raise TypeError("Adding a constant would give an endless signal. Add it to .values instead.")
        return self._combine(other, operator.add)

    def __sub__(self, other: Signal) -> Signal:
        return self + (-other if isinstance(other, Signal) else other)  # __add__ refuses all else but 0

    def __rsub__(self, other: Signal) -> Signal:
        return -self + other

    def __mul__(self, other: Signal | complex) -> Signal:
        return self._combine(other, operator.mul)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Signal | complex) -> Signal:
        with np.errstate(invalid="ignore", divide="ignore"):
            return self._combine(other, operator.truediv)

    def __pow__(self, exponent: float) -> Signal:
        if exponent <= 0:
            raise ValueError("The exponent must be positive, because a Signal is zero outside its values.")
        return Signal(self.values**exponent, self.start)

    def __neg__(self) -> Signal:
        return Signal(0 - self.values, self.start)

    def __abs__(self) -> Signal:
        return Signal(np.abs(self.values), self.start)

    def __eq__(self, other: object) -> bool:
        """Equal at every n: leading and trailing zeros make no difference."""
        return isinstance(other, Signal) and all(np.array_equal(self(n), other(n)) for n in (self.n, other.n))

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values)

    def __getitem__(self, index: Any) -> Any:
        raise TypeError("Write x(n) for the sample at time n, or x.values[i] for the one at position i.")

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        values = np.array2string(self.values + 0, 200, precision=4, suppress_small=True, separator=", ")
        return f"Signal({values}, start={self.start})"


def convolve(x: Signal | ArrayLike, h: Signal | ArrayLike) -> Signal:
    """The sum over k of x(k) h(n - k).

    Short signals are summed directly. Long ones go through the FFT, whose rounding error is about 1e-15 of
    the largest output; whole numbers still give exact whole numbers, as far as floats can hold them.

    Taught in the lab `systems`.

    Parameters:
        x, h: Signals of N and M samples. A plain array is taken to start at n = 0.

    Returns:
        A `Signal` of N + M - 1 samples, which starts at the sum of their starts.

    >>> convolve(Signal([1, 2], start=-1), [1, 1])
    Signal([1., 3., 2.], start=-1)
    """
    x, h = (s if isinstance(s, Signal) else Signal(s) for s in (x, h))
    return Signal(convolution_sum(x.values, h.values) if len(x) and len(h) else [], x.start + h.start)


def period(expr: Any) -> int | None:
    """The smallest N with x(n + N) = x(n) for every integer n.

    A float is read as the fraction, square root or multiple of π that it equals to within rounding. A form
    whose period cannot be decided is refused with a ValueError.

    Taught in the lab `sequences`.

    Parameters:
        expr: A SymPy expression in one symbol, built from `Mod` and from sinusoids and exponentials whose phase is
            a polynomial in n.

    Returns:
        The period in samples, or None if the sequence never repeats.

    >>> import sympy as sp
    >>> n = sp.Symbol("n")
    >>> period(sp.cos(4 * sp.pi * n / 15 + 2)), period(sp.cos(n / 10))
    (15, None)
    """
    from dsplab.signals._periods import fundamental_period

    return fundamental_period(expr)
