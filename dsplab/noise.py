"""How much noise a filter lets through."""

import decimal
import math
from decimal import Decimal
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsplab._rows import coefficients

__all__ = ["output_variance"]

_HIGHEST_ORDER = 1024
_DIGITS = 150  # clustered poles cancel far more digits than a float has
_NEGLIGIBLE = Decimal("1e-75")
_UNSTABLE = "The filter is unstable: it has a pole on or outside the unit circle, so its noise never settles."


def output_variance(b: ArrayLike, a: ArrayLike, variance: float = 1.0) -> float:
    """The variance that `lfilter(b, a, x)` settles to when `x` is white noise of this `variance`.

    That is `variance` times the sum of h(n)², in closed form: no impulse response is cut short, and repeated
    poles need no care. `b` and `a` are real, in powers of 1/z. A root of `a` on or outside the unit circle
    is refused, even if a zero cancels it. Taught in the lab `optimal_filters`.

    >>> output_variance([1], [1, -0.5], 3)  # 3 / (1 - 0.5²)
    4.0
    >>> output_variance([1, -1, 1], [1], 2)
    6.0
    """
    numerator, denominator = coefficients(b, a)
    denominator = np.trim_zeros(denominator, "b")
    if len(denominator) - 1 > _HIGHEST_ORDER:
        raise ValueError(f"The order of a can be at most {_HIGHEST_ORDER}, not {len(denominator) - 1}.")
    power = np.asarray(variance)[()]
    if not isinstance(power, Real) or not 0 <= float(power) < math.inf:
        raise ValueError(f"The variance must be one finite number from 0 up, not {variance!r}.")
    with decimal.localcontext(decimal.Context(prec=_DIGITS)):
        return float(Decimal(float(power)) * _energy(numerator, denominator))


def _energy(numerator: NDArray[np.float64], denominator: NDArray[np.float64]) -> Decimal:
    """The sum of h(n)², by the step-down recursion of the Schur-Cohn stability test.

    The reversed polynomials of the recursion, each divided by A(z), are orthogonal on the unit circle.
    Each step takes one of them out of B(z), and their energies add.
    """
    lead = Decimal(denominator[0])
    a = [Decimal(value) / lead for value in denominator]
    b = [Decimal(value) / lead for value in numerator] + [Decimal(0)] * (len(a) - len(numerator))
    energy = Decimal(0)
    for n in reversed(range(len(b))):
        if share := b[n] / a[0]:
            energy += share * b[n]
            for i, coefficient in enumerate(a):
                b[n - i] -= share * coefficient
        if 0 < n < len(a):
            reflection = a[n] / a[0]
            if 1 - abs(reflection) < _NEGLIGIBLE:
                raise ValueError(_UNSTABLE)
            a = [a[i] - reflection * a[n - i] for i in range(n)]
    # a[0] has become 1 / (the noise gain of 1/A), so only a tiny one can hide a pole on the circle.
    if a[0] < 1e-6 and _rounded_off_the_circle(denominator):
        raise ValueError(_UNSTABLE)
    return energy


def _rounded_off_the_circle(a: NDArray[np.float64]) -> bool:
    """Whether a pole is inside only thanks to rounding, as the pole at 1 of [1, -1.9, 0.9] is."""
    poles = np.roots(a)
    close = poles[np.abs(np.abs(poles) - 1) < 1e-9]
    residuals = np.abs(np.polyval(a, close / np.abs(close)))
    return bool(np.any(residuals < len(a) * np.finfo(float).eps * np.abs(a).sum()))
