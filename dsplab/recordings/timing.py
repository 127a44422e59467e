"""Tell a table's time column from its channels, and get the sampling rate from it."""

import re
from collections.abc import Sequence
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

Column = NDArray[np.float64]

CLOCK = re.compile(r"(\d{4}-\d\d-\d\d[T ])?\d\d?:\d\d:\d\d([.,]\d+)?(Z|[-+]\d\d:?\d\d)?")
_UNITS = {
    r"s|secs?|seconds?|sekunden?|secondes?|segundos?": 1.0,
    r"ms|msecs?|millis|milliseconds?": 1e-3,
    r"[uµμ]s|usecs?|micros|microseconds?": 1e-6,
    r"ns|nanos|nanoseconds?": 1e-9,
    r"mins?|minutes?": 60.0,
    r"h|hours?": 3600.0,
}
_TIME_WORDS = {
    "t",
    "time",
    "times",
    "timestamp",
    "elapsed",
    "zeit",
    "temps",
    "tiempo",
    "tempo",
    "tid",
    "tijd",
    "время",
}
_COUNTER = re.compile(
    r"|n|k|i|#|no\.?|nr\.?|id|index|row|samples?( ?(no\.?|number|index))?|unnamed: 0", re.IGNORECASE
)
_STATED_RATE = re.compile(
    r"(?:sampl\w*[ _]?(?:rate|freq\w*)|\bfs\b)\W*?(?:[(\[](?P<before>k?hz)[)\]])?[\s:=;,\"]*"
    r"(?P<rate>\d+(?:\.\d+)?(?:e\+?\d+)?)(?![.,]?\d| \d)[\s;,\"]*(?P<after>[km]?(?:hz|sa?/s))?",
    re.IGNORECASE,
)
_JITTER = 0.1  # of one step: how far a time stamp may lie from the even grid


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name).lower())


def _seconds_per_unit(name: str) -> float | None:
    found = (scale for word in _words(name) for unit, scale in _UNITS.items() if re.fullmatch(unit, word))
    return next(found, None)


def is_unit(name: str) -> bool:
    return len(_words(name)) == 1 and _seconds_per_unit(name) is not None


def _is_time(name: str, column: Column, first: bool) -> bool:
    words = _words(name)
    if set(words) & (_TIME_WORDS - {"t"}):
        return True
    # "t", "s" or "x (ms)" could also be a temperature or a speed, so those must at least rise.
    hinted = words[:1] == ["t"] or (first and _seconds_per_unit(name) is not None and "m/s" not in name)
    return hinted and bool(np.mean(np.diff(column) > 0) > 0.9)


def clock_seconds(cells: Sequence[str]) -> Column:
    """Seconds since the first of some times of day or ISO time stamps."""
    dated = [cell if "-" in cell[:5] else "2000-01-01 " + re.sub(r"^(?=\d:)", "0", cell) for cell in cells]
    moments = [datetime.fromisoformat(cell) for cell in dated]
    return np.array([(moment - moments[0]).total_seconds() for moment in moments])


def split(
    names: Sequence[str],
    columns: Sequence[Column],
    above: Sequence[str],
    lines: Sequence[int],
    fs: float | None,
) -> tuple[NDArray[np.float64], float]:
    """The channels side by side, and the rate."""
    if len(lines) < 2:
        raise ValueError("it holds fewer than two samples. Export the whole recording.")
    times = [i for i, name in enumerate(names) if _is_time(name, columns[i], i == 0)]
    steps = np.diff(columns[0])
    counts = len(columns) > 1 and bool(_COUNTER.fullmatch(names[0])) and bool(np.all(steps == 1))
    if not times and not counts and not names[0] and len(columns) > 1 and np.all(steps > 0):
        times = [0]  # with no header, a first column that always rises
    channels = [column for i, column in enumerate(columns) if i not in times and not (counts and i == 0)]
    if not channels:
        raise ValueError("it has a time column but no samples. Export the measured values too.")
    stated = _stated_rate(above)
    if times:
        best = next((i for i in times if _seconds_per_unit(names[i])), times[0])
        rate = _rate(columns[best], names[best], lines, fs or stated)
    else:
        rate = stated or fs or 0
    if not rate:
        raise ValueError("it gives no sampling rate. Give fs in Hz, or add a column headed 'time (s)'.")
    return np.column_stack(channels), rate


def _stated_rate(above: Sequence[str]) -> float | None:
    found = _STATED_RATE.search("\n".join(above[:200]))
    if not found or not (unit := found["after"] or found["before"]):
        return None
    return float(found["rate"]) * {"k": 1e3, "K": 1e3, "M": 1e6, "m": 1e-3}.get(unit[0], 1)


def _rate(time: Column, name: str, lines: Sequence[int], known: float | None) -> float:
    time = time - time[0]
    steps = np.diff(time)
    index = np.arange(len(time))
    step, origin = np.polyfit(index, time, 1)
    error = np.abs(time - origin - step * index).max()
    # Times printed with few digits step unevenly, but stay within half a last digit of an even grid.
    digit = next(
        (10.0**-d for d in range(10) if np.allclose(time * 10**d, np.rint(time * 10**d), 0, 1e-3)), 0
    )
    rounding = 0.55 * digit if step > 2 * digit else 0
    if step <= 0 or error > max(_JITTER * step, rounding):
        usual = np.median(steps)
        worst = int(np.argmax(np.abs(steps - usual)))
        fault = "a gap in time" if steps[worst] > 1.8 * usual > 0 else "uneven time steps"
        raise ValueError(
            f"it has {fault}: the step to line {lines[worst + 1]} is {steps[worst]:.6g}, but the usual one is "
            f"{usual:.6g}. Keep an evenly sampled stretch, resample with np.interp, or, if the times are only "
            "rounded, delete the time column and give fs."
        )
    unit = _seconds_per_unit(name)
    if unit is None and known:
        unit = min(_UNITS.values(), key=lambda scale: abs(np.log(known * step * scale)))
    if unit is None:
        if step >= 0.1:  # as seconds that is under 10 Hz; as milliseconds, an ordinary rate
            raise ValueError(
                f"its time column steps by {step:.6g} but has no unit. Head it 'time (s)' or 'time (ms)', or give fs."
            )
        unit = 1
    rate, doubt = 1 / (step * unit), max(2 * error / time[-1], 1e-9)
    # The roundest rate that the printed times allow: 44100, not 44099.98.
    return next(
        r for digits in range(1, 18) if abs((r := float(f"{rate:.{digits}g}")) - rate) <= doubt * rate
    )
