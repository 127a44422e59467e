"""How much noise a filter lets through."""

import decimal
import math
from decimal import Decimal
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsplab._coefficients.rows import coefficients
from dsplab._coefficients.stability import PRECISE, USE_SECTIONS, is_stable, step_down

__all__ = ["output_variance"]

_HIGHEST_ORDER = 1024


def output_variance(b: ArrayLike, a: ArrayLike, variance: float = 1.0) -> float:
    """The variance that `lfilter(b, a, x)` settles to when `x` is white noise.

    That is `variance` times the sum of h(n)², in closed form: no impulse response is cut short, and repeated
    poles need no care. A root of `a` on or outside the unit circle is refused, even if a zero cancels it.

    Taught in the lab `optimal_filters`.

    Parameters:
        b, a: The filter's real coefficients, each a row in powers of 1/z.
        variance: The input's variance.

    Returns:
        The output's variance, in the same unit.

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
    if not is_stable(denominator):
        raise ValueError(
            "The filter is unstable: it has a pole on or outside the unit circle, so its noise never settles."
            + (
                f" If it was meant to be stable, rounding is the cause. {USE_SECTIONS}"
                * (len(denominator) > 3)
            )
        )
    with decimal.localcontext(PRECISE):
        return float(Decimal(float(power)) * _energy(numerator, denominator))


def _energy(numerator: NDArray[np.float64], denominator: NDArray[np.float64]) -> Decimal:
    """The sum of h(n)², by the step-down recursion of the Schur-Cohn stability test.

    The reversed polynomials of the recursion, each divided by A(z), are orthogonal on the unit circle.
    Each step takes one of them out of B(z), and their energies add.
    """
    b = [Decimal(value) / Decimal(denominator[0]) for value in numerator]
    b += [Decimal(0)] * (len(denominator) - len(b))
    rows, energy = step_down(denominator), Decimal(0)
    a = next(rows)
    for n in reversed(range(len(b))):
        if share := b[n] / a[0]:
            energy += share * b[n]
            for i, coefficient in enumerate(a):
                b[n - i] -= share * coefficient
        if 0 < n < len(a):
            a = next(rows)
    return energy
