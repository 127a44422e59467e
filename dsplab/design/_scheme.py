"""A tolerance scheme: the limits on a filter's gain, and how far a given filter is from them."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab._coefficients import rows
from dsplab._coefficients.rows import Reals
from dsplab._coefficients.stability import USE_SECTIONS
from dsplab.design import _inputs
from dsplab.design._response import Response, response

_SLACK = 0.001  # dB: a design that touches a limit must not fail by rounding


class Limit(NamedTuple):
    """From `low` to `high` the gain must stay under `level` dB if this is a `ceiling`, and else over it."""

    band: str
    low: float
    high: float
    level: float
    ceiling: bool


class Margin(NamedTuple):
    """Where a filter does worst against a limit. `spare` is in dB, and negative for a miss."""

    limit: Limit
    frequency: float
    gain: float
    spare: float


@dataclass(frozen=True)
class Report:
    """True if the filter is stable and keeps every limit; printed, it says where and by how much it fails."""

    order: int
    stable: bool
    margins: tuple[Margin, ...]
    unit: str
    _spoilt: bool = False

    @property
    def misses(self) -> list[Margin]:
        """The limits that are broken, worst first."""
        return sorted((m for m in self.margins if m.spare < -_SLACK), key=lambda m: round(m.spare, 6))

    def __bool__(self) -> bool:
        return self.stable and not self.misses

    def __repr__(self) -> str:
        if not self.stable:
            advice = f" Rounding may be the cause. {USE_SECTIONS}" if self._spoilt else ""
            return f"Order {self.order} is unstable, so it meets no scheme.{advice}"
        if self.misses:
            return f"Order {self.order} misses " + "; and ".join(map(self._describe, self.misses)) + "."
        floor = min(m.spare for m in self.margins if not m.limit.ceiling)
        stop = min(m.spare for m in self.margins if m.limit.band == "stopband")
        return (
            f"Order {self.order} meets the scheme, with {abs(floor):.2f} dB to spare in the passband "
            f"and {abs(stop):.2f} dB in the stopband."
        )

    def _describe(self, miss: Margin) -> str:
        amount = f"{-miss.spare:.{2 if miss.spare < -0.01 else 3}f} dB"
        if miss.spare < -200:  # at a zero, where the figure is only rounding
            amount = "over 200 dB"
        place = np.format_float_positional(miss.frequency, precision=4, fractional=False, trim="-")
        side = "high" if miss.limit.ceiling else "low"
        return f"the {miss.limit.band} at {place} {self.unit}, where it is {amount} too {side}"


class Scheme:
    """A tolerance scheme: limits on a filter's gain in its passband and its stopband.

    The arguments are those of `scipy.signal.buttord`. The order of the edges decides whether the `kind` is
    lowpass, highpass, bandpass or bandstop.

    Taught in the labs `analog_prototypes` and `iir_design`.

    Parameters:
        passband: The passband's edge, or its two edges. In Hz if `fs` is given, and otherwise in rad/s.
        stopband: The stopband's edge or edges, in the same unit.
        loss: The most that the passband may lose, in dB, as a positive number.
        attenuation: The least that the stopband must lose, in dB.
        fs: The sampling rate in Hz, for a digital filter. Leave it out for an analog one.
        overshoot: How far the passband may rise above 0 dB, in dB.

    >>> Scheme(1000, 3000, 1, 20, fs=8000).check(([0.5, 0.5], [1]))
    Order 1 misses the stopband at 3000 Hz, where it is 11.66 dB too high.
    """

    def __init__(
        self,
        passband: ArrayLike,
        stopband: ArrayLike,
        loss: float,
        attenuation: float,
        *,
        fs: float | None = None,
        overshoot: float = 0,
    ) -> None:
        self.fs = None if fs is None else _inputs.positive(fs, "fs")
        self.unit = "rad/s" if fs is None else "Hz"
        self.loss = _inputs.positive(loss, "The loss in dB")
        self.attenuation = _inputs.positive(attenuation, "The attenuation in dB")
        self.overshoot = _inputs.number(overshoot, "overshoot")
        if self.attenuation <= self.loss or self.overshoot < 0:
            raise ValueError("The attenuation must exceed the loss, and the overshoot cannot be negative.")
        self.passband, self.stopband = (
            rows.reals(passband, "passband"),
            rows.reals(stopband, "stopband"),
        )
        self.kind, passed, stopped = self._bands(np.inf if self.fs is None else self.fs / 2)
        self.limits = (
            *(Limit("passband", *band, -self.loss, False) for band in passed),
            *(Limit("passband", *band, self.overshoot, True) for band in passed),
            *(Limit("stopband", *band, -self.attenuation, True) for band in stopped),
        )

    def _bands(self, end: float) -> tuple[str, list[tuple[float, float]], list[tuple[float, float]]]:
        p, s = self.passband.tolist(), self.stopband.tolist()
        if not all(0 < edge < end for edge in p + s):
            raise ValueError(
                "Band edges must lie above 0" + (f" and below fs/2 = {end:g}." if self.fs else ".")
            )
        if len(p) == len(s) == 1 and p != s:
            if p < s:
                return "lowpass", [(0, p[0])], [(s[0], end)]
            return "highpass", [(p[0], end)], [(0, s[0])]
        if len(p) == len(s) == 2:
            if s[0] < p[0] < p[1] < s[1]:
                return "bandpass", [(p[0], p[1])], [(0, s[0]), (s[1], end)]
            if p[0] < s[0] < s[1] < p[1]:
                return "bandstop", [(0, p[0]), (p[1], end)], [(s[0], s[1])]
        raise ValueError(
            "Give one edge for each band, with a gap between them, "
            f"or two rising pairs, one inside the other; not {p} and {s}."
        )

    def curve(self, system: Any, low: float, high: float, *, log: bool = False) -> tuple[Reals, Reals]:
        """A filter's gain, on a grid that is fine enough to show its peaks.

        Parameters:
            system: The filter, as (b, a), (zeros, poles, gain) or second-order sections of shape (S, 6).
            low, high: The first and the last frequency, in the scheme's unit.
            log: Whether to space the frequencies for a logarithmic axis.

        Returns:
            The frequencies and the gains in dB, each of shape (K,).
        """
        found = response(system, self.fs)
        edges = [edge for edge in (*self.passband, *self.stopband) if low < edge < high]
        even = (np.geomspace if log else np.linspace)(low, high, 300)
        frequencies = np.unique(np.concatenate([found.grid(low, high), even, edges]))
        return frequencies, found.gain(frequencies)

    def check(self, system: Any) -> Report:
        """Say whether a filter meets the scheme.

        Parameters:
            system: The filter, as (b, a), (zeros, poles, gain) or second-order sections of shape (S, 6).

        Returns:
            A report that prints as a sentence, and is true if the filter meets the scheme. It has `.order`,
            `.stable`, `.margins` and `.misses`.
        """
        found = response(system, self.fs)
        margins = tuple(_worst(found, limit) for limit in self.limits)
        return Report(found.order, found.is_stable(), margins, self.unit, found.spoilt)

    def __repr__(self) -> str:
        bands = [
            f"{'at most' if limit.ceiling else 'at least'} {limit.level:g} dB "
            f"from {limit.low:g} {'up' if limit.high == np.inf else f'to {limit.high:g}'}"
            for limit in self.limits
        ]
        return f"<{self.kind} scheme in {self.unit}: {', '.join(bands)}>"


def _worst(found: Response, limit: Limit) -> Margin:
    """Scan the band, then close in on each of the worst peaks, which may lie between grid points."""
    sign = 1 if limit.ceiling else -1
    grid = found.grid(limit.low, limit.high)
    excess = sign * found.gain(grid)
    padded = np.pad(excess, 1, constant_values=-np.inf)
    peaks = np.flatnonzero((excess >= padded[:-2]) & (excess >= padded[2:]))
    peaks = peaks[np.argsort(-excess[peaks])[: max(4, found.order)]]
    best, each = grid[peaks], np.arange(len(peaks))
    left, right = grid[np.maximum(peaks - 1, 0)], grid[np.minimum(peaks + 1, len(grid) - 1)]
    for _ in range(3):
        trial = np.hstack([np.linspace(left, best, 6, axis=1)[:, :-1], np.linspace(best, right, 6, axis=1)])
        excess = sign * found.gain(trial)
        at = excess.argmax(axis=1)
        left, best, right = (trial[each, np.clip(at + step, 0, 10)] for step in (-1, 0, 1))
    heights = excess.max(axis=1)
    # Of equal ripples name the lowest in frequency, so that rounding does not choose.
    frequency = best[heights >= heights.max() - 1e-5].min()
    gain = float(sign * heights.max())
    return Margin(limit, float(frequency), gain, sign * (limit.level - gain))
