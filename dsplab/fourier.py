"""Fast transforms that SciPy lacks or hides: FFTs that keep their stages, and the Walsh-Hadamard transform."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Stages", "bit_reversal", "radix2", "walsh_hadamard"]

_LONGEST_TRACED = 2**20  # whose stages take 350 MB
_LARGEST = 1e290  # leaves room to add up any array that fits in memory


def _bits(length: int) -> int:
    """log2 of a length, which must be a power of two."""
    if not isinstance(length, int | np.integer) or length < 1:
        raise ValueError(f"The length must be a whole power of two (1, 2, 4, ...), not {length!r}.")
    bits = int(length).bit_length() - 1
    if length != 2**bits:
        raise ValueError(
            f"The length must be a power of two, not {length}: the nearest are {2**bits} and {2 ** (bits + 1)}."
        )
    return bits


def _samples(x: ArrayLike) -> NDArray[Any]:
    """A copy in double precision, so that narrow integers cannot overflow."""
    samples = np.asarray(x)
    if samples.dtype.kind not in "biufc" or samples.ndim == 0:
        raise ValueError(f"Expected an array of numbers, not {repr(x)[:60]}.")
    if not np.isfinite(samples).all():
        raise ValueError("The samples include NaN or infinity, which would spread to every coefficient.")
    samples = samples.astype(complex if np.iscomplexobj(samples) else float)
    if np.abs(samples).max(initial=0) > _LARGEST:
        raise ValueError(f"The samples exceed {_LARGEST:g}, so their sums could overflow. Scale them down.")
    return samples


def bit_reversal(length: int) -> NDArray[np.int64]:
    """The indices 0 to `length` - 1, each with its binary digits reversed.

    Taught in the lab `fft`.

    Parameters:
        length: A power of two.

    Returns:
        Integers, shape (length,).

    >>> bit_reversal(8)
    array([0, 4, 2, 6, 1, 5, 3, 7])
    """
    order = np.zeros(1, np.int64)
    for _ in range(_bits(length)):
        order = np.concatenate([2 * order, 2 * order + 1])
    return order


@dataclass(frozen=True, eq=False)
class Stages:
    """The record of one run of `radix2`.

    Decimation in time starts in bit-reversed order, and decimation in frequency ends in it.

    Taught in the lab `fft`.

    Parameters:
        values: Complex, shape (log2 N + 1, N). Row s holds the numbers after s stages, from the top of the
            butterfly diagram down.
        decimation: "time" or "frequency".
        additions: The number of complex additions and subtractions.
        multiplications: The number of complex multiplications. A twiddle factor of 1 costs nothing.

    >>> run = radix2([1, 0, 2, 1])
    >>> run.values[1].real
    array([ 3., -1.,  1., -1.])
    >>> run.additions, run.multiplications
    (8, 1)
    """

    values: NDArray[np.complex128]
    decimation: Literal["time", "frequency"]
    additions: int
    multiplications: int

    @property
    def spectrum(self) -> NDArray[np.complex128]:
        """X(k) for k = 0 to N - 1, as `numpy.fft.fft` gives it: complex, shape (N,)."""
        last = self.values[-1]
        return last if self.decimation == "time" else last[bit_reversal(len(last))]

    def butterflies(self, stage: int) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
        """Where the butterflies of one stage are.

        Parameters:
            stage: From 1 to log2 N.

        Returns:
            Each butterfly's upper row, its lower row and its power of W = exp(-2πj/N), as three arrays of shape
            (N/2,).

        >>> radix2([1, 0, 2, 1]).butterflies(2)
        (array([0, 1]), array([2, 3]), array([0, 1]))
        """
        columns, length = self.values.shape
        if stage not in range(1, columns):
            raise ValueError(f"A {length}-point FFT has {columns - 1} stages, numbered from 1, not {stage}.")
        span = _span(length, int(stage), self.decimation)
        upper = np.flatnonzero(np.arange(length) // span % 2 == 0)
        return upper, upper + span, upper % span * (length // (2 * span))


def _span(length: int, stage: int, decimation: str) -> int:
    """How far apart the two rows of a butterfly lie."""
    return 2 ** (stage - 1) if decimation == "time" else length // 2**stage


def radix2(x: ArrayLike, *, decimation: Literal["time", "frequency"] = "time") -> Stages:
    """The DFT, the sum of x(n) exp(-2πjnk/N), by a radix-2 FFT that records each stage and counts its work.

    This is for study: `numpy.fft.fft` is faster.

    Taught in the lab `fft`.

    Parameters:
        x: The samples, shape (N,), where N is a power of two up to 2**20.
        decimation: "time" or "frequency".

    Returns:
        A `Stages`, whose `.spectrum` is the DFT.

    >>> radix2([1, 3, 5, 2], decimation="frequency").spectrum.round(9)
    array([11.+0.j, -4.-1.j,  1.+0.j, -4.+1.j])
    """
    if decimation not in ("time", "frequency"):
        raise ValueError(f'The decimation must be "time" or "frequency", not {decimation!r}.')
    samples = _samples(x)
    if samples.ndim != 1:
        raise ValueError(f"Expected one row of samples, not an array of shape {samples.shape}.")
    length = len(samples)
    if length > _LONGEST_TRACED:
        raise ValueError(f"Stages are kept for up to {_LONGEST_TRACED} points, not {length}: use numpy.fft.")
    values = np.empty((_bits(length) + 1, length), complex)
    values[0] = samples[bit_reversal(length)] if decimation == "time" else samples
    powers = np.exp(-2j * np.pi * np.arange(length // 2) / length)
    additions = multiplications = 0
    for stage in range(1, len(values)):
        span = _span(length, stage, decimation)
        twiddles = powers[:: length // (2 * span)][1:]  # the first is 1
        values[stage] = values[stage - 1]
        upper, lower = values[stage].reshape(-1, 2, span).swapaxes(0, 1)
        twiddled = lower[:, 1:]
        if decimation == "time":
            twiddled *= twiddles
        upper[:], lower[:] = upper + lower, upper - lower
        if decimation == "frequency":
            twiddled *= twiddles
        additions += upper.size + lower.size
        multiplications += twiddled.size
    return Stages(values, decimation, additions, multiplications)


def walsh_hadamard(
    x: ArrayLike, *, order: Literal["dyadic", "natural", "sequency"] = "dyadic", axis: int = -1
) -> NDArray[Any]:
    """The unscaled Walsh-Hadamard transform, in N log2 N additions.

    To invert it, apply it again in the same order and divide by N.

    Taught in the lab `transforms`.

    Parameters:
        x: The samples, of any shape. The length N along `axis` is a power of two.
        order: "natural" gives ``scipy.linalg.hadamard(N) @ x``, and "dyadic" is that with the indices bit-reversed.
            In "sequency" order, basis signal k changes sign k times.
        axis: The axis to transform.

    Returns:
        The coefficients, in the same shape as `x`.

    >>> walsh_hadamard([1, 1, -1, -1], order="sequency")
    array([0., 4., 0., 0.])
    """
    if order not in ("dyadic", "natural", "sequency"):
        raise ValueError(f'The order must be "dyadic", "natural" or "sequency", not {order!r}.')
    values = np.moveaxis(_samples(x), axis, -1)
    length = values.shape[-1]
    for _ in range(_bits(length)):
        even, odd = values[..., ::2], values[..., 1::2]
        values = np.concatenate([even + odd, even - odd], axis=-1)
    if order != "natural":
        k = np.arange(length)
        gray_code = k ^ (k >> 1)
        values = values[..., bit_reversal(length)[k if order == "dyadic" else gray_code]]
    return np.moveaxis(values, -1, axis)
