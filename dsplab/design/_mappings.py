"""Four ways from H(s) to H(z). Inside this module time is counted in samples, so that s stands for s·dt."""

import warnings
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from dsplab._coefficients.polynomials import Roots, misfit, product, response, values
from dsplab._coefficients.rows import Reals
from dsplab._coefficients.stability import finite_probes, is_stable
from dsplab.design import _inputs
from dsplab.design._impulse import SampledResponse

Factors = tuple[Roots, Roots, float]  # H(z) = gain · Π(z - zero) / Π(z - pole)

_METHODS = ("impulse", "matched", "backward", "bilinear")
_COINCIDE = 1e-12


def discretize(
    num: ArrayLike,
    den: ArrayLike,
    dt: float,
    method: str,
    *,
    halve: bool = False,
    gain_at: float | None = None,
    prewarp: float | None = None,
) -> tuple[Reals, Reals]:
    """Turn an analog system H(s) = num(s)/den(s) into a digital one. The methods are:

    - "impulse": h(n) = dt·h(n·dt), as in SciPy.
    - "matched": each zero and pole r moves to exp(r·dt), no zeros are added, and the gains agree at DC.
    - "backward": s = (1 - 1/z)/dt.
    - "bilinear": s = (2/dt)(1 - 1/z)/(1 + 1/z).

    If rounding to (b, a) changes the response by 0.01% of its peak it warns, and from 1% it refuses: then use
    `discretize_sos`.

    Taught in the lab `mappings`.

    Parameters:
        num, den: The polynomials of H(s), each a row of coefficients with the highest power of s first.
        dt: The sampling interval, in seconds.
        method: One of the four above.
        halve: For "impulse", whether a jump at t = 0 counts half.
        gain_at: For "matched", a frequency in rad/s at which to match the magnitudes, in place of DC.
        prewarp: For "bilinear", a frequency in rad/s that is to stay in its place.

    Returns:
        (b, a) in powers of 1/z, each of shape (order + 1,), with a[0] = 1.

    >>> discretize([1], [1, 1], 0.5, "bilinear")
    (array([0.2, 0.2]), array([ 1. , -0.6]))
    """
    top, poles = _map(_inputs.factored(num, den), dt, method, halve, gain_at, prewarp)
    with np.errstate(all="ignore"):
        a = _expand(poles)
        b = top.coefficients() if isinstance(top, SampledResponse) else top[1] * _expand(top[0])
    _require_finite(b, a)
    b = np.pad(b, (len(a) - len(b), 0))
    error = _rounding_error(b, a, top, poles)
    if error > 0.01:
        raise ValueError(
            "These poles are too crowded for (b, a) to hold them: use discretize_sos, which gives sections."
        )
    if error > 1e-4:
        warnings.warn(
            f"Rounding to (b, a) changes the response by {error:.2%} of its peak: use discretize_sos.",
            RuntimeWarning,
            stacklevel=2,
        )
    return b + 0.0, a + 0.0  # adding zero turns -0.0 into 0.0


def discretize_sos(
    zeros: ArrayLike,
    poles: ArrayLike,
    gain: float,
    dt: float,
    method: str,
    *,
    halve: bool = False,
    gain_at: float | None = None,
    prewarp: float | None = None,
) -> Reals:
    """`discretize` for high orders. No long polynomial is ever rounded, and any delay is kept.

    Taught in the lab `iir_design`.

    Parameters:
        zeros, poles, gain: H(s) = gain·Π(s - zero)/Π(s - pole). The roots are rows, in rad/s, with complex ones in
            conjugate pairs.
        dt: The sampling interval, in seconds.
        method, halve, gain_at, prewarp: As for `discretize`.

    Returns:
        Second-order sections for `scipy.signal.sosfilt`, shape (S, 6).

    >>> discretize_sos([], [-1], 1, 0.5, "bilinear")
    array([[ 0.2,  0.2,  0. ,  1. , -0.6,  0. ]])
    """
    analog = _inputs.paired(zeros, "zeros"), _inputs.paired(poles, "poles"), _inputs.number(gain, "gain")
    top, poles = _map(analog, dt, method, halve, gain_at, prewarp)
    zeros, gain = top.factors() if isinstance(top, SampledResponse) else top
    _require_finite(zeros, gain)
    sos = scipy.signal.zpk2sos(_inputs.paired(zeros, "zeros"), poles, gain)
    # zpk2sos makes up missing zeros with zeros at the origin, each of which takes away a sample of delay.
    for _ in range(len(poles) - len(zeros)):
        section = np.flatnonzero(sos[:, 2] == 0)[0]
        sos[section, :3] = np.roll(sos[section, :3], 1)
    return sos + 0.0


def _map(
    analog: Factors, dt: float, method: str, halve: bool, gain_at: float | None, prewarp: float | None
) -> tuple[SampledResponse | tuple[Roots, float], Roots]:
    """The digital numerator, whole or as zeros and a gain, and the digital poles."""
    dt = _inputs.positive(dt, "dt")
    if not isinstance(method, str) or method not in _METHODS:
        raise ValueError(f"The method must be one of {', '.join(map(repr, _METHODS))}, not {method!r}.")
    for option, given, owner in [
        ("halve", halve, "impulse"),
        ("gain_at", gain_at is not None, "matched"),
        ("prewarp", prewarp is not None, "bilinear"),
    ]:
        if given and method != owner:
            raise ValueError(f"{option} belongs to the method {owner!r}, not to {method!r}.")

    with np.errstate(all="ignore"):
        zeros, poles = analog[0] * dt, analog[1] * dt
        gain = float(analog[2] * np.float64(dt) ** (len(poles) - len(zeros)))
        _require_finite(zeros, poles, gain)
        if method == "impulse":
            _require_finite(np.exp(poles))
            return SampledResponse(zeros, poles, gain, halve), np.exp(poles)
        if method == "matched":
            zeros, poles, gain = _matched(zeros, poles, gain, _angle(gain_at, dt, "gain_at"))
        elif method == "backward":
            zeros, poles, gain = _backward(zeros, poles, gain, dt)
        else:
            omega = _angle(prewarp, dt, "prewarp")
            scale = omega / np.tan(omega / 2) if omega else 2
            zeros, poles, gain = _bilinear(zeros, poles, gain, scale, dt)
    _require_finite(zeros, poles, gain)
    if analog[2] and not gain:
        raise ValueError("The digital gain is too small for floating point. Lower the order or raise dt.")
    return (zeros, gain), poles


def _angle(frequency: float | None, dt: float, name: str) -> float:
    """An optional frequency in rad/s, as rad/sample."""
    omega = 0.0 if frequency is None else _inputs.number(frequency, name) * dt
    # The gain can be read at the Nyquist frequency itself, but the bilinear map sends it to infinity.
    if not 0 <= omega < np.pi * (1 + _COINCIDE if name == "gain_at" else 1 - _COINCIDE):
        raise ValueError(
            f"{name} must lie between 0 and pi/dt = {np.pi / dt:g} rad/s, not at {omega / dt:g}."
        )
    return omega


def _matched(zeros: Roots, poles: Roots, gain: float, omega: float) -> Factors:
    if len(zeros) > len(poles):
        raise ValueError(
            'With more zeros than poles the matched system is not causal; use "backward" or "bilinear".'
        )
    gaps = [roots - 1j * omega for roots in (zeros, poles)]
    hits = [np.abs(gap) <= _COINCIDE * omega for gap in gaps]
    aliased = any((np.abs(np.expm1(gap)) < _COINCIDE * np.minimum(np.abs(gap), 1)).any() for gap in gaps)
    if gain and (aliased or hits[0].sum() != hits[1].sum()):
        where = "that frequency" if omega else "DC"
        raise ValueError(
            f"A zero or pole lands on {where}, so the gain cannot be matched there. "
            "Give gain_at, a frequency in rad/s at which the gain is neither zero nor infinite."
        )
    # Each root's analog factor over its digital one. At DC their product is positive, so the sign is kept.
    top, bottom = (np.prod(np.abs(g[~hit] / np.expm1(g[~hit]))) for g, hit in zip(gaps, hits, strict=True))
    return np.exp(zeros), np.exp(poles), gain * float(top / bottom)


def _backward(zeros: Roots, poles: Roots, gain: float, dt: float) -> Factors:
    """s = 1 - 1/z is the bilinear map s = (w - 1)/(w + 1), with w = 2z - 1."""
    zeros, poles, gain = _bilinear(zeros, poles, gain, 1, dt)
    return (zeros + 1) / 2, (poles + 1) / 2, gain * 2.0 ** (len(zeros) - len(poles))


def _bilinear(zeros: Roots, poles: Roots, gain: float, scale: float, dt: float) -> Factors:
    """Put s = scale·(z - 1)/(z + 1). SciPy does it, except for surplus zeros and those that become delays."""
    if (np.abs(poles - scale) < _COINCIDE * scale).any():
        raise ValueError(
            f"The pole at s = {scale / dt:g} goes to z = infinity, so the result is not causal. Change dt."
        )
    delays = np.abs(zeros - scale) < _COINCIDE * scale
    lag, surplus = int(delays.sum()), max(len(zeros) - len(poles), 0)
    # A pole at s = 0 for each surplus zero makes the system proper. Moving it from z = 1 to -1 undoes that.
    zeros, poles, gain = scipy.signal.bilinear_zpk(
        zeros[~delays], np.append(poles, [0] * surplus), gain, scale / 2
    )
    poles[len(poles) - surplus :] = -1
    return zeros[: len(zeros) - lag], poles, float(gain * scale**surplus * (-2 * scale) ** lag)


def _expand(roots: Roots) -> Reals:
    return np.atleast_1d(np.poly(roots)).real


def _require_finite(*arrays: Any) -> None:
    if not all(np.isfinite(array).all() for array in arrays):
        raise ValueError("The digital system overflows floating point. Check the units of dt.")


def _rounding_error(b: Reals, a: Reals, top: SampledResponse | tuple[Roots, float], poles: Roots) -> float:
    """How far the response of (b, a) is from that of the factors, as a share of its peak."""
    if (np.abs(poles) < 1 - 1e-9).all() and not is_stable(a):
        return np.inf
    z = finite_probes(a, poles, len(poles))
    if isinstance(top, SampledResponse):
        wanted = values(b[::-1], z.conj())
    else:
        wanted = top[1] * product(top[0], z) * z ** (len(top[0]) - len(poles))
    return misfit(response(b, a, z), wanted / product(poles, z))
