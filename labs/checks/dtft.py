import numpy as np

from dsplab.exercises import function, goal, numbers, require, value, written
from dsplab.signals import Signal

AMPLITUDE = 3 * np.sqrt(3)

steady = value(
    (AMPLITUDE, 0.2 + np.pi / 6),
    points=2,
    slips={
        "That is the phase of H alone. The input's own phase is still there too.": (AMPLITUDE, np.pi / 6),
        "The phase of H has the wrong sign. A delay of 2 gives exp(−2jω).": (AMPLITUDE, 0.2 - np.pi / 6),
        "That is H itself. Now apply it to the input's amplitude and phase.": (np.sqrt(3), np.pi / 6),
        "That is the gain. The input's amplitude multiplies it.": (np.sqrt(3), 0.2 + np.pi / 6),
    },
)


def grid(size):
    return np.linspace(-np.pi, np.pi, size, endpoint=False)


def spectra(rng):
    yield np.ones(4, complex), np.array([-1, 0, 1])
    yield np.exp(-1j * grid(6)), np.array([0, 1, 2])
    for size in (9, 32):
        x = Signal([1, 1j] @ rng.normal(size=(2, 5)).round(1), start=rng.integers(-3, 0))
        yield x.dtft(grid(size)), np.arange(-4, 4)


@function(spectra, points=3)
def inverse_dtft(X, n):
    x = (-1.0) ** n * np.fft.ifft(X)[n % len(X)]
    return x.round(12) + 0  # so that the card shows 0, not rounding noise


@inverse_dtft.slip("Your signal is reversed in time. The inverse transform has +jωn in its exponent.")
def _(X, n):
    return inverse_dtft.oracle(X, -n)


@inverse_dtft.slip("Every odd sample has the wrong sign: the frequencies start at −π, not at 0.")
def _(X, n):
    return np.fft.ifft(X)[n % len(X)]


@inverse_dtft.slip("Your frequencies include +π, but they should stop one step short. Try endpoint=False.")
def _(X, n):
    return np.exp(1j * np.outer(n, np.linspace(-np.pi, np.pi, len(X)))) @ X / len(X)


@goal()
def slope(result):
    require(isinstance(result, Signal), "Your result has no time index: give a Signal(values, start).")
    h = Signal(numbers(result.values), result.start)
    require(
        np.all(np.abs(h.n[h.values != 0]) <= 12),
        "Your response must be zero outside n = −12, ..., 12. Check its start as well as its length.",
    )
    omega = np.linspace(0, 0.75 * np.pi, 1501)
    response = h.dtft(omega)
    require(response.imag.sum() >= 0, "Your response has the wrong sign: h(1) should be negative.")
    error = np.abs(response - 1j * omega)
    require(
        error.max() <= 0.025,
        f"The error reaches {error.max():.3g} at ω = {omega[error.argmax()] / np.pi:.2f}π, above 0.025. "
        "Use all 25 samples, centred on n = 0, and think about which window has low side lobes.",
    )


def ideal(half_length):
    n = np.arange(-half_length, half_length + 1)
    return Signal(np.divide((-1.0) ** n, n, out=np.zeros(len(n)), where=n != 0), -half_length)


@slope.rejects("The error reaches")
def _():
    return ideal(12)


@slope.rejects("zero outside")
def _():
    return ideal(40) * np.hanning(81)


@slope.rejects("wrong sign")
def _():
    return -ideal(12) * np.hamming(25)


the_jump = written()

H2 = np.sin(2 * np.pi / 3) / (2 * np.pi)

lowpass = value(
    (1 / 3, H2, 1 / 3),
    points=2,
    slips={
        "The samples are right, but Parseval's integral needs its factor 1/(2π).": (1 / 3, H2, 2 * np.pi / 3),
        "The passband runs from −π/3 to π/3: include the negative frequencies.": (1 / 6, H2 / 2, 1 / 6),
        "The samples are right. For the energy, square H before you integrate, not after.": (
            1 / 3,
            H2,
            1 / 9,
        ),
    },
)
