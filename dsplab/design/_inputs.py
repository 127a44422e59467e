"""Turn what a caller gives into clean numbers, or say what is wrong with it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Roots = NDArray[np.complex128]


def roots(values: Any, name: str) -> Roots:
    """A row of finite complex numbers, which may be empty."""
    try:
        row = np.array(values, dtype=complex, ndmin=1)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must hold only numbers, not {str(values)[:60]!r}.") from None
    if row.ndim != 1:
        raise ValueError(f"{name} must be one row of numbers, but has shape {row.shape}.")
    if not np.isfinite(row).all():
        raise ValueError(f"{name} must be finite, without NaN or None.")
    return row


def reals(values: Any, name: str) -> Reals:
    """A row of one or more finite real numbers."""
    row = roots(values, name)
    if not row.size:
        raise ValueError(f"{name} is empty.")
    if (np.abs(row.imag) > 1e-9 * np.abs(row).max()).any():
        raise ValueError(f"{name} must be real.")
    return row.real.copy()


def number(value: Any, name: str) -> float:
    row = reals(value, name)
    if len(row) != 1:
        raise ValueError(f"{name} must be one number, not {len(row)}.")
    return float(row[0])


def positive(value: Any, name: str) -> float:
    if (result := number(value, name)) <= 0:
        raise ValueError(f"{name} must be positive, not {result:g}.")
    return result


def digital(b: Any, a: Any) -> tuple[Reals, Reals]:
    """Coefficients in powers of 1/z, scaled so that a[0] = 1."""
    b, a = reals(b, "b"), reals(a, "a")
    if a[0] == 0:
        raise ValueError("a[0] is zero, so the difference equation does not give y(n).")
    return b / a[0], a / a[0]


def factored(num: Any, den: Any) -> tuple[Roots, Roots, float]:
    """The zeros, poles and gain of a ratio of polynomials, highest power first."""
    num, den = np.trim_zeros(reals(num, "num"), "f"), np.trim_zeros(reals(den, "den"), "f")
    if not den.size:
        raise ValueError("The denominator is zero.")
    gain = float(num[0] / den[0]) if num.size else 0.0
    return _solve(num), _solve(den), gain


def _solve(polynomial: Reals) -> Roots:
    """The roots, found in units of their typical size: analog coefficients span many decades."""
    core = np.trim_zeros(polynomial, "b")
    if len(core) < 2:
        return np.roots(polynomial).astype(complex)
    octaves = round((np.log2(abs(core[-1])) - np.log2(abs(core[0]))) / (len(core) - 1))
    scaled = np.ldexp(polynomial, -octaves * np.arange(len(polynomial)))
    return np.roots(scaled).astype(complex) * 2.0**octaves


def paired(values: Any, name: str) -> Roots:
    """The roots of a real polynomial, with the conjugates made exact."""
    row = roots(values, name)
    slack = 1e-9 * np.abs(row)
    upper, partners = row[row.imag > slack], row[row.imag < -slack].conj()
    for root in upper:
        gaps = np.abs(partners - root)
        if gaps.min(initial=np.inf) > 1e-9 * abs(root):
            raise ValueError(f"Complex {name} must come in conjugate pairs, but {root:.4g} is alone.")
        partners = np.delete(partners, gaps.argmin())
    if partners.size:
        raise ValueError(
            f"Complex {name} must come in conjugate pairs, but {partners[0].conj():.4g} is alone."
        )
    return np.concatenate([row[np.abs(row.imag) <= slack].real, upper, upper.conj()])
