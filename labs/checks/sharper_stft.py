import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written

tiling_count = value(
    174,
    slips={
        "That allows every width from 1 to 10. Only 1, 2, 4 and 8 may be used.": 512,
        "That ignores the order of the blocks, but 1, 2 and 2, 1 are different tilings.": 14,
        "You have left out the tilings that have a block of 8.": 169,
        "That uses widths 1 and 2 only. The first block may also be 4 or 8 wide.": 89,
    },
)


def tilings(rng):
    for widths in ([1], [2, 1, 3], [4, 4], rng.integers(1, 9, size=5).tolist()):
        yield rng.normal(size=(sum(widths), 2)).round(1) @ [1, 1j], widths


def block_dft(widths, scale="sqrtn"):
    return scipy.linalg.block_diag(*(scipy.linalg.dft(width, scale) for width in widths))


@function(tilings)
def untile(S, widths):
    return np.linalg.solve(block_dft(widths), S)


@untile.slip('Each DFT was divided by √N, so its inverse needs norm="ortho" too.')
def _(S, widths):
    return np.linalg.solve(block_dft(widths, None), S)


@untile.slip("You have transformed forwards again. Each block needs the inverse DFT.")
def _(S, widths):
    return block_dft(widths) @ S


@untile.slip("The signal is complex: keep its imaginary part.")
def _(S, widths):
    return untile.oracle(S, widths).real


TIME = np.arange(256) - 128


def noisy_chirps(rng):
    for rate in (rng.uniform(0.004, 0.005), -rng.uniform(0.004, 0.005), rng.uniform(-0.003, 0.003)):
        between_bins = 2 * np.pi * (rng.integers(-128, 128) + rng.uniform(0.3, 0.7)) / 256
        chirp = np.exp(1j * np.polyval([rate, between_bins, rng.uniform(-np.pi, np.pi)], TIME))
        yield (chirp + rng.normal(size=(256, 2)) @ [1, 1j] / np.sqrt(2)).round(3)


def fitted_chirp(x):
    """The least-squares chirp, which stands in for the true one: they differ by about −21 dB."""
    rates = np.linspace(-0.005, 0.005, 101)
    heights = np.abs(np.fft.fft(x * np.exp(-1j * np.outer(rates, TIME**2)), 512))
    row, column = np.unravel_index(heights.argmax(), heights.shape)
    phase = rates[row] * TIME**2 + 2 * np.pi * column / 512 * TIME
    for _ in range(4):  # Gauss-Newton steps on the phase polynomial
        rest = x * np.exp(-1j * phase)
        phase += np.polyval(np.polyfit(TIME, (rest / rest.mean()).imag, 2), TIME)
    return np.exp(1j * phase) * np.mean(x * np.exp(-1j * phase))


@goal(noisy_chirps, points=4)
def rescue(result, x):
    cleaned, chirp = numbers(result, x.shape, real=False), fitted_chirp(x)
    error = 10 * np.log10(np.mean(np.abs(cleaned - chirp) ** 2) / np.mean(np.abs(chirp) ** 2) + 1e-12)
    report = f"Your error is {error:.1f} dB relative to the chirp, and the goal is −8 dB."
    require(
        abs(np.vdot(chirp, cleaned) / np.vdot(chirp, chirp) - 1) < 0.5,
        f"{report} The chirp is missing. Find its rate, keep the bins round the peak, and multiply it back in.",
    )
    require(
        error <= -8,
        f"{report} Each bin that you keep lets in noise, but a tone between bins needs several. "
        "Try about nine, wrapping round at the ends.",
    )


@rescue.rejects("lets in noise")
def _(x):
    return x


@rescue.rejects("The chirp is missing")
def _(x):
    X = np.fft.fft(x)
    return np.fft.ifft(X * (np.abs(X) == np.abs(X).max()))


click_angle = value(
    180 - np.degrees(np.arctan(1 / 3)),
    slips={
        "That turns the chirp into a steady tone. A click is a quarter turn further.": 71.565,
        "Mind the sign: β = −cot(α)/2, so a rising chirp needs a negative cotangent.": 18.435,
        "That is the same line, half a turn back. Give the angle between 0 and 180 degrees.": -18.435,
        "The frequency of this chirp is 3t, not 1.5t: solve −cot(α)/2 = 1.5.": 146.31,
    },
)

the_price = written()


def tones(rng):
    n = np.arange(20)
    yield np.exp(0.5j * n[:4]), 1
    yield np.exp(0.95j * n) + np.exp(1.05j * n), 2
    for count in (2, 3, 4):
        omega = rng.choice(np.arange(-2.8, 2.5, 0.6), count, replace=False) + rng.uniform(0, 0.2, count)
        amplitudes = rng.uniform(0.5, 2, count) * np.exp(2j * np.pi * rng.random(count))
        yield np.exp(1j * np.outer(n, omega)) @ amplitudes, count


@function(tones, points=3, tolerance=1e-4)
def pisarenko(x, K):
    # Without noise, K tones obey a recursion of order K, whose poles are the same roots.
    rows = np.lib.stride_tricks.sliding_window_view(x, K + 1)
    step = np.linalg.lstsq(rows[:, :-1], rows[:, 1:])[0]
    return np.sort(np.angle(np.linalg.eigvals(step)))


@pisarenko.slip(
    "Your frequencies are negated. The coefficients are the conjugates of v, and v[0] goes with z⁰: "
    "conjugate and reverse."
)
def _(x, K):
    return -pisarenko.oracle(x, K)[::-1]


@pisarenko.slip("Give the frequencies between −π and π, as np.angle does.")
def _(x, K):
    return np.sort(pisarenko.oracle(x, K) % (2 * np.pi))
