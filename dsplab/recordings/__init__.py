"""Read a student's own recording: a sound file, an array, or a table from a phone or an instrument."""

import math
import os
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path

import numpy as np
import scipy
from numpy.typing import NDArray

from dsplab import catalog
from dsplab.recordings import arrays, audio, delimited, examples, roles, table, timing
from dsplab.recordings.table import Column, Rate, Table, listed

__all__ = ["Recording", "example", "load"]

MAX_BYTES = 50_000_000


@dataclass(frozen=True, eq=False)
class Recording:
    """Samples with their rate.

    Taught in the lab `sampling`.

    Parameters:
        samples: Floats, shape (N,) for one channel or (N, C) for several.
        fs: The sampling rate in Hz.
        channels: The channels' names, if a file gave them.
        notes: Sentences on where the recording came from, and how its file was understood.

    >>> Recording(np.zeros((4000, 2)), 8000)
    4,000 samples at 8000 Hz (0.5 s), 2 channels
    """

    samples: NDArray[np.float64]
    fs: float
    _: KW_ONLY
    channels: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def mono(self, *, fs: float | None = None, seconds: float | None = None) -> NDArray[np.float64]:
        """The mean of the channels, optionally cut short and resampled.

        Parameters:
            fs: The rate to resample to, in Hz.
            seconds: How much to keep, from the start.

        Returns:
            The samples, shape (M,).
        """
        samples = self.samples[: None if seconds is None else max(round(seconds * self.fs), 1)]
        samples = samples.mean(axis=1) if samples.ndim == 2 else samples
        if fs is None or fs == self.fs:
            return samples
        length = max(round(len(samples) * fs / self.fs), 1)
        if length > table.MAX_SAMPLES:
            raise ValueError(f"At {fs:g} Hz that would be {length:,} samples. Keep fewer `seconds`.")
        return scipy.signal.resample(samples, length)

    def __repr__(self) -> str:
        channels = f", {self.samples.shape[1]} channels" if self.samples.ndim == 2 else ""
        size = (
            f"{len(self.samples):,} samples at {self.fs:g} Hz ({len(self.samples) / self.fs:.3g} s){channels}"
        )
        names = f": {listed([repr(name) for name in self.channels])}" if self.channels else ""
        return ". ".join([size + names, *self.notes])


def example(name: str) -> Recording:
    """A real recording, as it was made. Its `notes` say whose it is.

    "speech" is 0.9 s of one voice, recorded quietly. "clean_pulse" (25 s), "noisy_pulse" (2 min) and
    "long_pulse" (11 min) come from an optical pulse sensor, in its converter's units, 0 to 1023.

    Taught in the lab `python_for_dsp`.

    Parameters:
        name: One of those four.

    Returns:
        A `Recording` of one channel.

    >>> example("speech")
    14,259 samples at 16000 Hz (0.891 s). Speech, from Bernardo Schmitt's AMFM_decompy (MIT licence)
    """
    if name not in examples.READERS:
        raise catalog.unknown_name("example", name, examples.READERS)
    samples, fs, credit = examples.READERS[name]()
    return Recording(np.ascontiguousarray(samples), float(fs), notes=(credit,))


def load(
    path: str | os.PathLike[str],
    fs: float | None = None,
    *,
    columns: Sequence[str | int] | str | int | None = None,
    time: str | int | None = None,
) -> Recording:
    """Read WAV, FLAC, OGG or MP3 (scaled to ±1), or a text table, .mat, .npy or .npz file (values as written).

    What is broken or ambiguous raises a ValueError that names the cause and the way out.

    Taught in the lab `sampling`.

    Parameters:
        path: The file.
        fs: The sampling rate in Hz, needed only if the file gives none. It never resamples.
        columns: The channels to keep, by name or by position from 0.
        time: The time column, by name or position. `False` ignores what the file says of time, in favour of `fs`.

    Returns:
        A `Recording`. Print it to see how the file was understood.

    >>> _ = Path("pulse.csv").write_text("time (ms);red;green\\n0;0,5;7\\n4;1,5;9\\n8;1,0;8\\n")
    >>> load("pulse.csv")
    3 samples at 250 Hz (0.012 s), 2 channels: 'red', 'green'. The rate comes from the times in 'time (ms)'.
    Left out: 'time (ms)' (time)
    >>> load("pulse.csv", columns="red").samples
    array([0.5, 1.5, 1. ])
    """
    path = Path(path).expanduser()
    try:
        refuse_large(path.name, path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise ValueError(
            f"There is no file {path} (looking from {Path.cwd()}). Put it beside the notebook."
        ) from None
    except OSError as error:
        raise ValueError(f"{path} cannot be read: {error.strerror}. Give the path of one file.") from None
    return parse(data, path.name, fs, columns=columns, time=time)


def parse(
    data: bytes,
    name: str,
    fs: float | None = None,
    *,
    columns: Sequence[str | int] | str | int | None = None,
    time: str | int | None = None,
) -> Recording:
    """`load`, for a file's contents. The contents decide the format, not the name."""
    refuse_large(name, len(data))
    if fs is not None and not (isinstance(fs, int | float | np.number) and 0 < float(fs) < math.inf):
        raise ValueError(f"fs must be a positive number of hertz, not {fs!r}.")
    wanted = None if columns is None else np.array(columns, dtype=object, ndmin=1).tolist()
    if wanted == []:
        raise ValueError("columns is empty. Name at least one, or leave it out.")
    try:
        if not data or data.isspace():
            raise ValueError("the file is empty. Record or export it again.")
        found = arrays.read(data, wanted or ())
        if not found and (sound := audio.read(data)):
            return _from_sound(*sound, fs, wanted, time)
        return _from_table(found or delimited.read(data), fs, wanted, time)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _from_sound(
    frames: table.Floats,
    hertz: float,
    fs: float | None,
    wanted: list[str | int] | None,
    time: str | int | None,
) -> Recording:
    rate = Rate(hertz, "the sound file's header")
    if time is not None and time is not False:
        raise ValueError("a sound file has no time column. Leave `time` out.")
    if fs and time is False:
        rate = Rate(fs, "the fs that was given")
    elif fs:
        timing.refuse_other_rate(rate, fs)
    columns = [Column("", f"channel {i}") for i in range(frames.shape[1])]
    if wanted:
        chosen = [roles.pick(columns, key) for key in wanted]
        frames, columns = frames[:, [columns.index(column) for column in chosen]], chosen
    return _recording(frames, Rate(fs or hertz, rate.source), columns, [])


def _from_table(
    found: Table, fs: float | None, wanted: list[str | int] | None, time: str | int | None
) -> Recording:
    if max((len(column.values) for column in found.columns if column.values is not None), default=0) < 2:
        raise ValueError("it holds fewer than two samples. Export the whole recording.")
    parts = roles.assign(found.columns, wanted, time)
    found.trim(parts.channels)
    for column in filter(None, [parts.clock, *parts.channels]):
        if column.fault:
            others = column in parts.channels and len(parts.channels) > 1
            raise ValueError(column.fault + others * f" Or choose `columns` without {column.label!r}.")
    if time is False and fs:
        found.stated = None
    channels = [column.values for column in parts.channels if column.values is not None]
    samples = np.column_stack(channels) if len(channels) > 1 else channels[0][:, None]
    samples, rate = timing.settle(found, parts, samples, fs)
    left_out = [f"Left out: {listed(parts.left_out)}"] if parts.left_out else []
    return _recording(samples, rate, parts.channels, [*left_out, *found.notes])


def _recording(samples: table.Floats, rate: Rate, columns: list[Column], notes: list[str]) -> Recording:
    return Recording(
        samples[:, 0] if samples.shape[1] == 1 else samples,
        float(rate.hertz),
        channels=tuple(column.label for column in columns),
        notes=(f"The rate comes from {rate.source}", *notes),
    )


def refuse_large(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(
            f"{name}: the file is over the size limit of {MAX_BYTES // 10**6} MB. Save a shorter excerpt."
        )
