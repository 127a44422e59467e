"""Reflect roots in the unit circle, which changes a system's phase and leaves its magnitude alone."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsplab._coefficients import rows
from dsplab._coefficients.polynomials import Roots, misfit, probes, product, response, roots, values
from dsplab._coefficients.rows import Reals
from dsplab._coefficients.stability import USE_SECTIONS, is_spoilt, is_stable, on_circle

System = tuple[Reals, Reals]

_MAX_ORDER = 1000
_TOLERANCE = 1e-4
_WIDEST_RANGE = 1e9  # of |A| round the circle: a float then has seven digits left for its smallest values


def allpass(poles: ArrayLike) -> tuple[NDArray[np.inexact], NDArray[np.inexact]]:
    """The allpass filter with these poles: the product of (1/z - conj(p))/(1 - p/z), whose gain is 1 everywhere.

    Taught in the lab `allpass`.

    Parameters:
        poles: The poles in the z-plane, shape (P,). With conjugate pairs, the coefficients are real.

    Returns:
        (b, a) in powers of 1/z, each of shape (P + 1,).

    >>> allpass([0.5])
    (array([-0.5,  1. ]), array([ 1. , -0.5]))
    """
    poles = rows.finite(poles, "poles").astype(complex)
    if (np.abs(np.abs(poles) - 1) < 1e-12).any():
        raise ValueError("A pole on the unit circle would be cancelled by its own zero.")
    a, z = _expand(poles), probes(poles)
    _verify(values(a[::-1], z.conj()) / product(poles, z), 1, "allpass")
    return a[::-1].conj().copy(), a


def split_phase(b: ArrayLike, a: ArrayLike = 1) -> tuple[System, System]:
    """Factor a stable H(z) as a minimum-phase system times an allpass one, each given as (b, a).

    The allpass factor takes any pure delay and has gain +1 at DC. Zeros on the unit circle stay in the
    first factor. The allpass of a long FIR filter may also get pairs of a pole and a zero that cancel,
    without which its polynomials would be lost in rounding.

    Taught in the lab `allpass`.

    Parameters:
        b, a: The system's coefficients, each a row in powers of 1/z.

    Returns:
        Two pairs (b, a): the minimum-phase factor, and the allpass factor.

    >>> minimum, rest = split_phase([1, 2])
    >>> minimum[0], rest
    (array([2., 1.]), (array([0.5, 1. ]), array([1. , 0.5])))
    """
    b, a = _stable_system(b, a)
    core = np.trim_zeros(b, "f")
    outside, _ = _stray_roots(core)
    minimum, (top, bottom) = _reflect(core, outside), _padded_allpass(1 / outside.conj())
    if outside.size:
        z = probes(np.append(1 / outside.conj(), roots(a)), len(core))
        rest = response(top, bottom, z)
        _verify(np.abs(rest) * is_stable(bottom), 1, "allpass factor")
        _verify(response(minimum, a, z) * rest, response(core, a, z), "minimum-phase factor")
    return (minimum, a), (np.pad(top, (len(b) - len(core), 0)), bottom)


def stabilize(b: ArrayLike, a: ArrayLike) -> System:
    """Move each pole p outside the unit circle to 1/conj(p), keeping |H| on the circle and H at DC.

    Taught in the lab `allpass`.

    Parameters:
        b, a: The system's coefficients, each a row in powers of 1/z.

    Returns:
        The stable system's (b, a), in the same form.

    >>> stabilize([1], [1, -2])
    (array([-0.5]), array([ 1. , -0.5]))
    """
    b, a = rows.normalised(b, a)
    stuck = "A pole on the unit circle, to within rounding, is its own reflection and cannot move."
    return rows.normalised(b, _all_inside(a, stuck, "stable system"))


def magnitude_equalizer(b: ArrayLike, a: ArrayLike = 1) -> System:
    """The stable, causal filter with gain 1/|H|: the inverse of a stable system's minimum-phase factor.

    The system and its equaliser together are allpass.

    Taught in the lab `allpass`.

    Parameters:
        b, a: The system's coefficients, each a row in powers of 1/z.

    Returns:
        The equaliser's (b, a), in the same form.

    >>> magnitude_equalizer([1, 2])
    (array([0.5]), array([1. , 0.5]))
    """
    b, a = _stable_system(b, a)
    stuck = "A zero on the unit circle removes a frequency, and no equaliser can bring it back."
    return rows.normalised(a, _all_inside(np.trim_zeros(b, "f"), stuck, "equaliser"))


def _stable_system(b: ArrayLike, a: ArrayLike) -> System:
    top, bottom = rows.normalised(b, a)
    if not top.any():
        raise ValueError("b is zero, so the system has no phase.")
    _limit_order(bottom)
    if not is_stable(bottom):
        raise ValueError(
            "The system is not stable: it has a pole on or outside the unit circle."
            + f" Rounding may be the cause. {USE_SECTIONS}" * is_spoilt(bottom, roots(bottom))
        )
    return top, bottom


def _all_inside(polynomial: Reals, stuck: str, name: str) -> Reals:
    """The polynomial of the same magnitude whose roots are all inside. `stuck` refuses one on the circle."""
    _limit_order(polynomial)
    if is_stable(polynomial):
        return polynomial
    outside, touches = _stray_roots(polynomial)
    if touches:
        raise ValueError(stuck + f" If rounding put it there: {USE_SECTIONS}" * (len(polynomial) > 3))
    inside = _reflect(polynomial, outside)
    z = probes(roots(inside))
    _verify(np.abs(response(polynomial, inside, z)) * is_stable(inside), 1, name)
    return inside


def _verify(found: NDArray[np.inexact], wanted: Roots | float, name: str) -> None:
    if misfit(found, wanted) > _TOLERANCE:
        raise ValueError(
            f"The roots of the {name} are too crowded for one (b, a) to hold them. Take the system as "
            'second-order sections (output="sos" in SciPy), and treat each section separately.'
        )


def _limit_order(polynomial: Reals) -> None:
    if len(polynomial) - 1 > _MAX_ORDER:
        raise ValueError(f"The order is limited to {_MAX_ORDER}, not {len(polynomial) - 1}.")


def _expand(zeros: Roots) -> NDArray[np.inexact]:
    """Π(1 - zero/z), multiplied out as values on the circle: np.poly loses every digit on a long list."""
    a = np.fft.ifft(product(zeros, _delays(len(zeros) + 1).conj()))
    a[0] = 1
    return a.real if np.abs(a.imag).max() < 1e-12 * np.abs(a).max() else a


def _padded_allpass(poles: Roots) -> System:
    """The real allpass with these poles, and with cancelling pairs if its polynomials need them.

    Poles along only a part of the circle make |A| span more decades than a float has. Zeros put where |A|
    is largest level it, and change nothing when B has them too.
    """
    a, z = _expand(poles).real, probes(poles)
    wanted = product(poles, z)
    if misfit(values(a[::-1], z.conj()) / wanted, 1) < 1e-6:
        return a[::-1].copy(), a
    level, pairs = np.log(np.abs(wanted)), list[complex]()
    while np.ptp(level) > np.log(_WIDEST_RANGE) and len(pairs) < _MAX_ORDER:
        zero = 0.95 * z[level.argmax()]
        pairs += [zero, zero.conjugate()]
        level += np.log(np.abs(product(np.array(pairs[-2:]), z)))
    a = _expand(np.append(poles, pairs)).real
    return _reflect(a, poles), a


def _delays(count: int) -> Roots:
    """1/z at the frequencies of a DFT."""
    return np.exp(-2j * np.pi * np.arange(count) / count)


def _stray_roots(polynomial: Reals) -> tuple[Roots, bool]:
    """The roots outside the unit circle, and whether any lie on it."""
    _limit_order(polynomial)
    # End taps that are only rounding noise, as in a windowed sinc, would spoil all the other roots.
    kept = np.flatnonzero(np.abs(polynomial) > 1e-15 * np.abs(polynomial).max())
    core = polynomial[kept[0] : kept[-1] + 1]
    found = roots(core)
    touching, radii = on_circle(core, found), np.abs(found)
    # Rounding scatters roots evenly about the circle. A crowd that leans to one side really is there.
    if abs(np.log(radii[touching]).sum()) > 1e-3:
        touching = np.abs(radii - 1) < 1e-9
    far_away = np.full(kept[0], 1e300)
    return np.append(found[(radii > 1) & ~touching], far_away), bool(touching.any())


def _reflect(polynomial: Reals, zeros: Roots) -> Reals:
    """Replace the factor 1 - r/z by 1/z - conj(r), for each of these zeros."""
    if not zeros.size:
        return polynomial
    delay = _delays(len(polynomial))[:, None]
    turn = np.prod((delay - zeros.conj()) / (1 - zeros * delay), axis=1)
    return np.fft.ifft(np.fft.fft(polynomial) * turn).real
