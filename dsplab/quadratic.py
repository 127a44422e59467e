"""Quadratic time-frequency distributions, on axes in seconds and hertz. The labs of chapter 11 teach them.

They are built on the lag products x(n + m) x*(n - m), with x zero outside the array. The two samples lie 2m
apart, so frequency repeats every fs/2: give a real signal as ``scipy.signal.hilbert(x)``.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray
from scipy import fft

__all__ = ["Ambiguity", "Distribution", "ambiguity", "cohen", "s_method", "wigner"]

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

_MOST_BYTES = 2**28  # a quarter of the memory that Binder guarantees
_BLOCK_VALUES = 2**15  # few enough to stay in the processor's cache
_SHORTEN = "Analyse a shorter piece, or lower the rate with scipy.signal.resample_poly."


class Distribution(NamedTuple):
    """A time-frequency distribution, with its axes. ``Image(*result)`` draws it.

    Taught in the lab `wigner`.

    Parameters:
        t: The times in seconds, shape (T,).
        f: The frequencies in Hz, shape (K,).
        values: The energy per second and per hertz, shape (K, T).

    >>> t, f, values = wigner(np.ones(4), fs=8)
    >>> t, f
    (array([0.   , 0.125, 0.25 , 0.375]), array([0., 1., 2., 3.]))
    """

    t: Floats
    f: Floats
    values: NDArray[Any]


class Ambiguity(NamedTuple):
    """An ambiguity function, with its axes. Both ascend through zero.

    Taught in the lab `cohen_class`.

    Parameters:
        doppler: The frequency shifts in Hz, shape (K,).
        lag: The lags in seconds, shape (M,).
        values: Complex, shape (M, K).

    >>> ambiguity(np.ones(3), fs=10).lag
    array([-0.2,  0. ,  0.2])
    """

    doppler: Floats
    lag: Floats
    values: Complexes


def wigner(
    x: ArrayLike,
    fs: float = 1,
    *,
    window: ArrayLike | None = None,
    bins: int | None = None,
    hop: int = 1,
    fmin: float = 0,
) -> Distribution:
    """The Wigner distribution, W(n, f) = (2/fs) Σ window(m) x(n + m) x*(n - m) exp(-j 4π f m / fs).

    Integrating over f gives |x(n)|². It takes 8 bytes a value, and is refused above 256 MiB.

    Taught in the lab `wigner`.

    Parameters:
        x: The samples, real or complex, shape (N,).
        fs: The sampling rate in Hz.
        window: A row of weights for the lags, which makes it the pseudo Wigner distribution. It must be symmetric
            about m = 0, so one of even length starts with a zero, like ``scipy.signal.get_window("hann", 64)``.
        bins: The number of frequencies. By default it is the length of the window, or else of x.
        hop: The step from one column to the next, in samples.
        fmin: The lowest frequency in Hz. The bins cover `fmin` to `fmin` + fs/2.

    Returns:
        A `Distribution`: (t, f, values), with values of shape (bins, ceil(N / hop)).

    >>> t, f, values = wigner(np.exp(2j * np.pi * 30 * np.arange(50) / 100), fs=100)
    >>> float(f[values[:, 25].argmax()]), round(float(values[:, 25].sum() * (f[1] - f[0])), 6)
    (30.0, 1.0)
    """
    samples = _samples(x, fs)
    weights, bins = _lag_weights(len(samples), window, bins)
    t = np.arange(0, len(samples), _whole("hop", hop, least=1)) / fs
    _require_room(8 * bins * len(t), f"Give a short lag window, fewer bins or a larger hop. {_SHORTEN}")
    later, earlier = _lag_factors(_shifted_down(samples, fmin, fs), len(weights))
    later, earlier = later[::hop], earlier[::hop]
    values = np.empty((len(t), bins))
    step = max(_BLOCK_VALUES // bins, 1)
    for first in range(0, len(t), step):
        block = slice(first, first + step)
        values[block] = fft.hfft(later[block] * earlier[block] * (2 / fs * weights), bins)
    return Distribution(t, fmin + np.arange(bins) * fs / (2 * bins), values.T)


def ambiguity(x: ArrayLike, fs: float = 1) -> Ambiguity:
    """AF(ν, τ) = (1/fs) Σ x(n + m) x*(n - m) exp(-j 2π ν n / fs), at the lags τ = 2m / fs.

    Time counts from the first sample, and the value at the origin is the energy. For N samples it takes
    32 N² bytes, and is refused above 256 MiB.

    Taught in the lab `cohen_class`.

    Parameters:
        x: The samples, real or complex, shape (N,).
        fs: The sampling rate in Hz.

    Returns:
        An `Ambiguity`: (doppler, lag, values), with N Doppler shifts and N lags, or N - 1 if N is even.

    >>> doppler, lag, values = ambiguity([1, 2, 2])
    >>> values[lag == 0, doppler == 0].real
    array([9.])
    """
    samples = _samples(x, fs)
    _require_room(32 * len(samples) ** 2, _SHORTEN)
    count = (len(samples) + 1) // 2
    values = fft.fft(_lag_products(samples, count), axis=0, overwrite_x=True)
    values /= fs
    doppler = fft.fftshift(fft.fftfreq(len(samples), 1 / fs))
    return Ambiguity(doppler, 2 * np.arange(1 - count, count) / fs, fft.fftshift(values, axes=0).T)


def cohen(
    x: ArrayLike,
    kernel: Callable[[Floats, Floats], ArrayLike],
    fs: float = 1,
    *,
    window: ArrayLike | None = None,
    bins: int | None = None,
    fmin: float = 0,
) -> Distribution:
    """The distribution whose ambiguity function is that of x times `kernel(theta, tau)`.

    The axes and the scale are those of `wigner`, which is the kernel 1. For N samples it takes about N (80
    lags + 24 bins) bytes, and is refused above 256 MiB.

    Taught in the lab `cohen_class`.

    Parameters:
        x: The samples, shape (N,).
        kernel: A function of a column of Doppler shifts in rad/s and a row of lags in seconds.
        fs: The sampling rate in Hz.
        window, bins, fmin: As for `wigner`.

    Returns:
        A `Distribution`, with values of shape (bins, N). They are real if c(-θ, -τ) = c*(θ, τ), and otherwise
        complex.

    >>> def choi_williams(theta, tau):
    ...     return np.exp(-((theta * tau / 3) ** 2))
    >>> cohen([1, 2j, -3], choi_williams, fs=6).values.sum(axis=0).round(6)
    array([1., 4., 9.])
    """
    samples = _samples(x, fs)
    weights, bins = _lag_weights(len(samples), window, bins)
    size, count = len(samples), len(weights)
    _require_room(size * (80 * (2 * count - 1) + 24 * bins), f"Give a short lag window. {_SHORTEN}")
    # Padding keeps the smoothing from wrapping round in time; an odd length gives each θ its -θ.
    padded = 2 * size - 1
    while fft.next_fast_len(padded) != padded:
        padded += 2
    theta = 2 * np.pi * fft.fftfreq(padded, 1 / fs)
    gains = _kernel_values(kernel, theta[:, None], 2 * np.arange(1 - count, count)[None, :] / fs)
    is_real = np.abs(gains[-np.arange(padded), ::-1].conj() - gains).max() <= 1e-12 * np.abs(gains).max()
    lags = slice(count - 1 if is_real else 0, None)  # a real result needs only the lags from 0 up
    spectra = fft.fft(_lag_products(_shifted_down(samples, fmin, fs), count)[:, lags], padded, axis=0)
    spectra *= gains[:, lags]
    smoothed = fft.ifft(spectra, axis=0, overwrite_x=True)[:size]
    smoothed *= 2 / fs * np.concatenate([weights[:0:-1], weights])[lags]
    if is_real:
        values = fft.hfft(smoothed, bins)
    else:
        values = fft.fft(smoothed, bins)
        values *= np.exp(2j * np.pi * np.arange(bins) * (count - 1) / bins)  # lag 0 is column count - 1
    return Distribution(np.arange(size) / fs, fmin + np.arange(bins) * fs / (2 * bins), values.T)


def s_method(stft: ArrayLike, terms: int) -> Floats:
    """SM(k) = Σ S(k + i) S*(k - i) over |i| ≤ `terms`, unscaled, on the grid of the STFT S.

    S counts as zero beyond its ends. It takes 24 bytes a value of S.

    Taught in the lab `cohen_class`.

    Parameters:
        stft: Shape (K,) or (K, T), with frequency ascending along the first axis. Its phase must refer to the
            window's centre, as that of `scipy.signal.ShortTimeFFT` does.
        terms: How many bins on each side to use. 0 gives the spectrogram.

    Returns:
        Real values, in the same shape as `stft`.

    >>> s_method([1, 2, 3], 0), s_method([1, 2, 3], 1)
    (array([1., 4., 9.]), array([ 1., 10.,  9.]))
    """
    spectra = np.asarray(stft, dtype=complex)
    if spectra.ndim == 0 or not np.isfinite(spectra).all():
        raise ValueError("stft must be an array of finite values, with frequency along its first axis.")
    values = np.abs(spectra) ** 2
    for i in range(1, min(_whole("terms", terms, least=0), (len(spectra) - 1) // 2) + 1):
        above, below = spectra[2 * i :], spectra[: -2 * i]
        values[i:-i] += 2 * (above.real * below.real + above.imag * below.imag)
    return values


def _samples(x: ArrayLike, fs: float) -> NDArray[Any]:
    samples = np.asarray(x)
    if samples.ndim != 1 or not samples.size or samples.dtype.kind not in "biufc":
        raise ValueError(
            f"x must be one non-empty row of numbers, not {samples.dtype} of shape {samples.shape}."
        )
    if not np.isfinite(samples).all():
        raise ValueError("x contains NaN or infinity.")
    if not 0 < fs < np.inf:
        raise ValueError(f"fs must be a positive number of hertz, not {fs}.")
    return samples


def _whole(name: str, number: int, *, least: int) -> int:
    if not isinstance(number, int | np.integer) or number < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {number!r}.")
    return int(number)


def _lag_weights(size: int, window: ArrayLike | None, bins: int | None) -> tuple[Floats, int]:
    """The weights of the lags m = 0, 1, ... that fit in the signal, and the number of frequencies."""
    fitting = (size + 1) // 2
    if window is None:
        weights, default = np.broadcast_to(1.0, fitting), size
    else:
        taper = np.asarray(window)
        usable = taper.ndim == 1 and taper.size and taper.dtype.kind in "iuf" and np.isfinite(taper).all()
        # An even length has no weight at m = N/2, so that at -N/2 must be zero too.
        whole = np.append(taper, 0) if usable and len(taper) % 2 == 0 else taper
        if not usable or not np.allclose(whole, whole[::-1]):
            raise ValueError(
                "The lag window must be a real row, symmetric about its middle sample: of odd length, like "
                'np.hanning(65), or starting with a zero, like scipy.signal.get_window("hann", 64).'
            )
        weights, default = taper[len(taper) // 2 :][:fitting].astype(float), len(taper)
    bins = _whole("bins", default if bins is None else bins, least=1)
    if bins < 2 * len(weights) - 1:
        raise ValueError(
            f"{2 * len(weights) - 1} lags need at least as many bins, not {bins}. "
            "For fewer bins, give a shorter lag window."
        )
    return weights, bins


def _require_room(needed: int, advice: str) -> None:
    if needed > _MOST_BYTES:
        raise ValueError(
            f"This would take {-(-needed // 2**20):,} MiB, and the limit is {_MOST_BYTES // 2**20} MiB. {advice}"
        )


def _shifted_down(samples: NDArray[Any], fmin: float, fs: float) -> Complexes:
    if not np.isfinite(fmin):
        raise ValueError(f"fmin must be a finite number of hertz, not {fmin}.")
    return samples * np.exp(-2j * np.pi * fmin / fs * np.arange(len(samples)))


def _lag_factors(samples: NDArray[Any], count: int) -> tuple[Complexes, Complexes]:
    """x(n + m) and x*(n - m) at [n, m], for m below `count`: views, which cost no memory."""
    padded = np.pad(samples.astype(complex, copy=False), count - 1)
    later = sliding_window_view(padded, count)[count - 1 :]
    return later, sliding_window_view(padded.conj(), count)[: len(samples), ::-1]


def _lag_products(samples: NDArray[Any], count: int) -> Complexes:
    """x(n + m) x*(n - m), a row for each n and a column for each m with |m| < `count`."""
    around = sliding_window_view(np.pad(samples.astype(complex, copy=False), count - 1), 2 * count - 1)
    products = around[:, ::-1].conj()
    products *= around
    return products


def _kernel_values(kernel: Callable[[Floats, Floats], ArrayLike], theta: Floats, tau: Floats) -> NDArray[Any]:
    if not callable(kernel):
        raise ValueError(f"kernel must be a function of (theta, tau), not {type(kernel).__name__}.")
    gains = np.asarray(kernel(theta, tau))
    if gains.dtype.kind not in "biufc" or not np.isfinite(gains).all():
        raise ValueError("The kernel must return finite numbers. Does it divide by zero where θτ = 0?")
    return np.broadcast_to(gains.astype(np.result_type(gains, float), copy=False), (theta.size, tau.size))
