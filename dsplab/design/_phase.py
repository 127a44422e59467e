"""Reflect roots in the unit circle, which changes a system's phase and leaves its magnitude alone."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsplab import _rows
from dsplab._rows import Reals
from dsplab.design._inputs import Roots

System = tuple[Reals, Reals]

_MAX_ORDER = 1000


def allpass(poles: ArrayLike) -> tuple[NDArray[np.inexact], NDArray[np.inexact]]:
    """(b, a) of the product of (1/z - conj(p))/(1 - p/z) over the `poles`: gain 1 at every frequency.

    The coefficients are real if complex poles come in conjugate pairs. Taught in the lab `allpass`.

    >>> allpass([0.5])
    (array([-0.5,  1. ]), array([ 1. , -0.5]))
    """
    poles = _rows.finite(poles, "poles").astype(complex)
    if (np.abs(np.abs(poles) - 1) < 1e-12).any():
        raise ValueError("A pole on the unit circle would be cancelled by its own zero.")
    # Multiplied out as values on the circle: np.poly loses every digit on a long list of roots.
    a = np.fft.ifft(np.prod(1 - np.outer(_delays(len(poles) + 1), poles), axis=1))
    a[0] = 1
    coefficients = a.real if np.abs(a.imag).max() < 1e-12 * np.abs(a).max() else a
    return coefficients[::-1].conj().copy(), coefficients


def split_phase(b: ArrayLike, a: ArrayLike = 1) -> tuple[System, System]:
    """Factor a stable H(z) as a minimum-phase system times an allpass one, each given as (b, a).

    The allpass factor takes any pure delay and has gain +1 at DC. Zeros on the unit circle stay in the
    first factor. Taught in the lab `allpass`.

    >>> minimum, rest = split_phase([1, 2])
    >>> minimum[0], rest
    (array([2., 1.]), (array([0.5, 1. ]), array([1. , 0.5])))
    """
    b, a = _rows.normalised(b, a)
    if not b.any():
        raise ValueError("b is zero, so the system has no phase.")
    outside, on_circle = _stray_roots(a)
    if outside.size or on_circle:
        raise ValueError("The system is not stable: it has a pole on or outside the unit circle.")
    core = np.trim_zeros(b, "f")
    outside, _ = _stray_roots(core)
    top, bottom = allpass(1 / outside.conj())
    return (_reflect(core, outside), a), (np.pad(top.real, (len(b) - len(core), 0)), bottom.real)


def stabilize(b: ArrayLike, a: ArrayLike) -> System:
    """Move each pole p outside the unit circle to 1/conj(p), keeping |H| on the circle and H at DC.

    Taught in the lab `allpass`.

    >>> stabilize([1], [1, -2])
    (array([-0.5]), array([ 1. , -0.5]))
    """
    b, a = _rows.normalised(b, a)
    outside, on_circle = _stray_roots(a)
    if on_circle:
        raise ValueError(
            "A pole on the unit circle, to within rounding, is its own reflection and cannot move."
        )
    return _rows.normalised(b, _reflect(a, outside))


def magnitude_equalizer(b: ArrayLike, a: ArrayLike = 1) -> System:
    """The stable, causal (b, a) with gain 1/|H|: the inverse of a stable system's minimum-phase factor.

    The system and its equaliser together are allpass. Taught in the lab `allpass`.

    >>> magnitude_equalizer([1, 2])
    (array([0.5]), array([1. , 0.5]))
    """
    (top, bottom), _ = split_phase(b, a)
    if _stray_roots(top)[1]:
        raise ValueError("A zero on the unit circle removes a frequency, and no equaliser can bring it back.")
    return _rows.normalised(bottom, top)


def _delays(count: int) -> Roots:
    """1/z at the frequencies of a DFT."""
    return np.exp(-2j * np.pi * np.arange(count) / count)


def _stray_roots(polynomial: Reals) -> tuple[Roots, bool]:
    """The roots outside the unit circle, and whether any lie on it.

    Rounding scatters a repeated root widely, so distance is no guide. A root is on the circle if the
    polynomial is lost in rounding all the way from it to the circle.
    """
    if len(polynomial) - 1 > _MAX_ORDER:
        raise ValueError(f"The order is limited to {_MAX_ORDER}, not {len(polynomial) - 1}.")
    # End taps that are only rounding noise, as in a windowed sinc, would spoil all the other roots.
    kept = np.flatnonzero(np.abs(polynomial) > 1e-15 * np.abs(polynomial).max())
    core = polynomial[kept[0] : kept[-1] + 1]
    roots = np.roots(core).astype(complex)
    near = (np.abs(roots) > 0.5) & (np.abs(roots) < 2)
    path = roots[near, None] / np.abs(roots[near, None]) ** np.array([0.3, 0.7, 1])
    rounding = 4 * len(core) * np.finfo(float).eps * np.polyval(np.abs(core), np.abs(path))
    on_circle = np.abs(np.abs(roots) - 1) < 1e-9
    on_circle[near] |= (np.abs(np.polyval(core, path)) <= rounding).all(axis=1)
    far_away = np.full(kept[0], 1e300)
    return np.append(roots[(np.abs(roots) > 1) & ~on_circle], far_away), bool(on_circle.any())


def _reflect(polynomial: Reals, roots: Roots) -> Reals:
    """Replace the factor 1 - r/z by 1/z - conj(r), for each of these roots."""
    if not roots.size:
        return polynomial
    delay = _delays(len(polynomial))[:, None]
    turn = np.prod((delay - roots.conj()) / (1 - roots * delay), axis=1)
    return np.fft.ifft(np.fft.fft(polynomial) * turn).real
