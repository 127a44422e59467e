import itertools
from functools import partial

import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def tilings(rng):
    for widths in ([1], [2, 1, 3], [4, 4], rng.integers(1, 9, size=5).tolist()):
        yield rng.normal(size=(sum(widths), 2)).round(1) @ [1, 1j], widths


def block_dft(widths, scale="sqrtn"):
    return scipy.linalg.block_diag(*(scipy.linalg.dft(width, scale) for width in widths))


@function(tilings)
def untile(S, widths):
    return np.linalg.solve(block_dft(widths), S)


untile.hints(
    "Which entries of `S` came from the first block of `x`, and what exactly did `tiles` do to that block?",
    "Cut `S` into pieces of the given widths. Undo the DFT of each piece, with the same scaling that `tiles` used, and "
    "join the results in order.",
    "For `widths = [2, 1, 3]`, the running sum is 2, 3, 6, so the pieces are "
    "`S[0:2]`, `S[2:3]` and `S[3:6]`. If the first "
    r"piece is $[\sqrt2, 0]$, it came from the samples $[1, 1]$. Does your inverse DFT give that?",
)


@untile.slip('Each DFT was divided by √N, so its inverse needs norm="ortho" too.')
def _(S, widths):
    return np.linalg.solve(block_dft(widths, None), S)


@untile.slip("You have transformed forwards again. Each block needs the inverse DFT.")
def _(S, widths):
    return block_dft(widths) @ S


@untile.slip("The signal is complex: keep its imaginary part.")
def _(S, widths):
    return untile.oracle(S, widths).real


for hint, answer in {
    "You invert all of S with one DFT. "
    "Each block had a DFT of its own, so each needs its own inverse.": lambda S, widths: np.fft.ifft(
        S, norm="ortho"
    ),
    "You invert all of S with one plain inverse DFT. Each block needs its own, scaled as in tiles.": lambda S, widths: (
        np.fft.ifft(S)
    ),
    "You divide each block by √N once more. "
    "np.fft.ifft has divided by N already, which is √N too much.": lambda S, widths: (
        untile.oracle(S, widths) / np.repeat(widths, widths)
    ),
    "Each of your blocks is √N times too large, where N is its width. "
    "The scaling is undone twice, or not at all.": lambda S, widths: (
        untile.oracle(S, widths) * np.repeat(widths, widths) ** 0.5
    ),
    "You scale by the length of the whole signal. Each block was scaled by its own width.": lambda S, widths: (
        np.linalg.solve(block_dft(widths, None), S) * len(S) ** 0.5
    ),
    "Every block is read from the start of S. Move on by its width after each one.": lambda S, widths: (
        np.concatenate([np.fft.ifft(S[:width], norm="ortho") for width in widths])
    ),
    "Your blocks are right, but they are still separate. Join them into one array.": lambda S, widths: (
        np.split(untile.oracle(S, widths), np.cumsum(widths)[:-1])
    ),
}.items():
    untile.slip(hint)(answer)


tiling_count = value(
    174,
    slips={
        "That allows every width from 1 to 10. Only 1, 2, 4 and 8 may be used.": 512,
        "That ignores the order of the blocks, but 1, 2 and 2, 1 are different tilings.": 14,
        "You have left out the tilings that have a block of 8.": 169,
        "That uses widths 1 and 2 only. The first block may also be 4 or 8 wide.": 89,
        "That is the count for 9 samples. Your table has stopped one step early.": 98,
        "That is the count for 11 samples. Your table has gone one step too far.": 306,
        "That allows the widths 1, 2, 3 and 4, but 3 is not a power of two and 8 is.": 401,
        "That allows the widths 1, 2 and 3. The powers of two are 1, 2, 4 and 8.": 274,
        "You have left out the blocks of width 1, which is a power of two as well.": 10,
        "That is 2¹⁰, as if every cut were free. Most such cuts leave blocks whose widths are not powers of two.": 1024,
        "You have left out the tilings that have a block of 4.": 94,
        "Your table misses the single block of 8 as a way to tile 8 samples.": 172,
    },
)
tiling_count.hints(
    "Once you have chosen the width of the first block, what problem is left?",
    "Let $T(n)$ be the number of ways for $n$ samples. Sort the tilings by the width of their first block: each width "
    "that fits contributes the count for the samples that remain. Build a table upwards from $T(0) = 1$.",
    "The table starts $T(0) = 1$, $T(1) = 1$, $T(2) = 2$, $T(3) = 3$. "
    "Four samples may start with a block of 1, 2 or 4, "
    "so $T(4) = T(3) + T(2) + T(0) = 6$. What is $T(5)$, and from which $n$ on does a fourth term appear?",
)


def records(rng):
    yield np.array([3 + 4j])
    yield np.array([0, 1, 1, 0], dtype=complex)
    for widths in ([1, 4], [3, 8, 2], [5, 16, 1, 4], [7, 32, 3, 8]):
        notes = [np.exp(2j * np.pi * rng.integers(width) * np.arange(width) / width) for width in widths]
        yield (np.concatenate(notes) + rng.normal(size=(sum(widths), 2)) @ [0.05, 0.05j]).round(2)


def block_measure(block):
    return np.abs(np.fft.fft(block)).sum() / len(block) ** 0.5


def cheapest(x, *, cost=block_measure, allowed=lambda start, width: width.bit_count() == 1):
    """The shortest path from the first sample to the end, with each allowed block as a step."""
    steps = np.full((len(x) + 1, len(x) + 1), np.inf)
    for start, stop in itertools.combinations(range(len(x) + 1), 2):
        if allowed(start, stop - start):
            steps[start, stop] = cost(x[start:stop])
    graph = scipy.sparse.csgraph.csgraph_from_dense(steps, null_value=np.inf)
    return scipy.sparse.csgraph.dijkstra(graph, indices=0)[-1]


@function(records, points=3)
def least_measure(x):
    return cheapest(x)


least_measure.hints(
    "Suppose that you knew the least measure of every shorter tail of `x`. How many choices would be left to make?",
    "Keep an array `least`, in which `least[start]` is for `x[start:]` and `least[len(x)]` is 0. Fill it from the end. "
    "At each `start`, try every power of two that fits as the first block's width, and keep the lowest total.",
    "With 5 samples, at `start = 2` the widths 1 and 2 fit. The second offers `measure(x[2:4], [2]) + least[4]`. "
    "What does the first offer, and which entry of `least` is the final answer?",
)

for hint, changes in {
    "You allow every width. Only the powers of two may be used.": {"allowed": lambda start, width: True},
    "Your blocks start only at multiples of their own width, as in halving. They may start anywhere.": {
        "allowed": lambda start, width: width.bit_count() == 1 and start % width == 0
    },
    "You try no block wider than 4, but a long signal has room for wider ones.": {
        "allowed": lambda start, width: width in (1, 2, 4)
    },
    "You try no block wider than 8, but a long signal has room for 16 and 32.": {
        "allowed": lambda start, width: width in (1, 2, 4, 8)
    },
    "Either all your blocks are one sample wide, or you do not divide the DFTs by √N, so no wider one can win.": {
        "cost": lambda block: np.abs(np.fft.fft(block)).sum()
    },
    "You divide each DFT by N. To keep the energy, divide by √N.": {
        "cost": lambda block: np.abs(np.fft.fft(block)).mean()
    },
    "You add the squared magnitudes. That is the energy, which no tiling changes.": {
        "cost": lambda block: np.sum(np.abs(block) ** 2)
    },
}.items():
    least_measure.slip(hint)(partial(cheapest, **changes))


@least_measure.slip(
    "A block that ends exactly on the last sample fits too, and you leave the wider ones out."
)
def _(x):
    return cheapest(
        x, allowed=lambda start, width: width == 1 or (width.bit_count() == 1 and start + width < len(x))
    )


best_lean = value(
    (0.2 + 2 * 0.004 * 100 - 3e-5 * 100**2, 0.004 - 3e-5 * 100),
    points=2,
    slips={
        "That ignores the cubic term. Away from n = 0 it changes both the frequency and the slope.": (
            1.0,
            0.004,
        ),
        "The frequency is right, but (n + m)³ has a term in m² as well.": (0.7, 0.004),
        "Your β is the slope of the frequency. The coefficient of m² in the phase is half of that.": (
            0.7,
            0.002,
        ),
        "The frequency is right, but the term in m² of (n + m)³ is 3nm², not nm².": (0.7, 0.003),
        "Your β has the wrong sign. The LPFT subtracts βm², so β equals the signal's own coefficient.": (
            0.7,
            -0.001,
        ),
        "You have added the cubic term, but it has a minus sign.": (1.3, 0.007),
        "Your ω is the phase divided by n. It should be the coefficient of m in the phase at n + m.": (
            0.5,
            ...,
        ),
        "Those are the values for the frame centred on n = 0.": (0.2, 0.004),
    },
)
best_lean.hints(
    "If you put $100 + m$ in place of $n$, which terms of the phase give a multiple of $m$, and which of $m^2$?",
    r"Multiply out, and collect the powers of $m$. The LPFT subtracts $\omega m + \beta m^2$, so those two must "
    "equal the coefficients that you find. The constant and the term in $m^3$ play no part.",
    r"$(100 + m)^3 = 10^6 + 30\,000\,m + 300\,m^2 + m^3$, so the cubic term contributes $-0.3\,m$. What does it "
    "contribute in $m^2$, and what do the other two terms add?",
)


one_rate = written()

TIME = np.arange(256) - 128


def noisy_chirps(rng):
    def noisy(rate, position, phase):
        chirp = np.exp(1j * np.polyval([rate, 2 * np.pi * position / 256, phase], TIME))
        return (chirp + rng.normal(size=(256, 2)) @ [1, 1j] / np.sqrt(2)).round(3)

    for rate in (rng.uniform(0.004, 0.005), -rng.uniform(0.004, 0.005), rng.uniform(-0.003, 0.003)):
        yield noisy(rate, rng.integers(-128, 128) + rng.uniform(0.3, 0.7), rng.uniform(-np.pi, np.pi))
    # A band round these runs off each end of the DFT. With no climb, it does so wherever an answer puts n = 0.
    # Their peaks are real and negative, so that the largest real part is not the largest magnitude.
    yield from (noisy(0, 1, 0), noisy(0, -2, np.pi))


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


def error_db(cleaned, chirp):
    return 10 * np.log10(np.mean(np.abs(cleaned - chirp) ** 2) / np.mean(np.abs(chirp) ** 2) + 1e-12)


def rate_of(chirp):
    return np.angle(chirp[0] * chirp[2] / chirp[1] ** 2) / 2


def straightened(x, rate, n):
    """The DFT of x with a rate taken out, or a row for each of several rates."""
    return np.fft.fft(x * np.exp(-1j * np.multiply.outer(rate, n**2)))


def band_kept(cleaned, x):
    """(rate, time axis, kept bins), if the result is x with some bins erased after a rate was taken out."""
    rates = np.linspace(-0.0052, 0.0052, 1041)
    for n in (TIME + 128, TIME):

        def doubt(rate, n=n):  # zero if every bin is either erased or untouched
            return np.abs(straightened(cleaned, rate, n) * straightened(x - cleaned, rate, n)).sum(axis=-1)

        doubts = doubt(rates)
        for rate in rates[np.argsort(doubts)[:5]]:
            best = scipy.optimize.minimize_scalar(
                doubt, bounds=(rate - 1e-5, rate + 1e-5), options={"xatol": 1e-12}
            )
            if best.fun < 1e-3 * np.median(doubts):
                yours, whole = (np.abs(straightened(y, best.x, n)) for y in (cleaned, x))
                return best.x, n, yours > whole / 2
    return None


def band_cause(chirp, x, rate, n, kept):
    true_rate, power = rate_of(chirp), np.abs(straightened(chirp, rate, n)) ** 2
    lost, noise = power[~kept].sum() / power.sum(), kept.mean()
    if abs(rate - true_rate) > 1.5e-4:
        if abs(rate) < 1e-7:
            return f"You filter with no rate taken out, but this chirp has b = {true_rate:.5f}, so it fills many bins."
        signs = " The two have opposite signs." if rate * true_rate < 0 else ""
        return (
            f"You filter at the rate {rate:.5f}, but this chirp has b = {true_rate:.5f}: "
            f"your search has missed it.{signs}"
        )
    if noise > lost:
        return f"You have the rate, but you keep {kept.sum()} of the 256 bins, and each one lets in noise."
    peak = np.abs(straightened(x, rate, n)).argmax()
    if not kept[peak]:
        return (
            f"You have the rate, but the tone peaks in bin {peak}, which is not among the bins that you keep."
        )
    return (
        f"Your rate is within {abs(rate - true_rate):.5f} of the chirp's, but {lost:.0%} of the chirp's energy lies "
        f"outside the {kept.sum()}-bin band that you keep. A tone between bins needs several on each side."
    )


def chirp_cause(cleaned, x, chirp):
    """What can be shown about a result that misses the goal."""
    if np.allclose(cleaned, x):
        return "Your result is x itself, with all its noise."
    if np.abs(cleaned).max() < 1e-9:
        if np.abs(np.fft.fft(chirp))[1] > 128:
            return (
                "Your result is all zeros. This tone is in bin 1, where a slice that starts below 0 is empty."
            )
        return "Your result is all zeros."
    if not cleaned.imag.any():
        return "Your result is real, but the chirp is complex."
    if (count := np.count_nonzero(cleaned)) < 64:
        return f"Only {count} of your values are nonzero, as in a filtered spectrum. The chirp fills all 256 samples."
    if found := band_kept(cleaned, x):
        return band_cause(chirp, x, *found)
    gain = np.vdot(chirp, cleaned) / np.vdot(chirp, chirp)
    if abs(gain - 1) > 0.3 and error_db(cleaned / gain, chirp) <= -8:
        return (
            f"Your result has the chirp's shape, but {abs(gain):.3g} times its amplitude, "
            f"and its phase is out by {abs(np.angle(gain, deg=True)):.0f}°."
        )
    own, true_rate = fitted_chirp(cleaned), rate_of(chirp)
    if error_db(cleaned, own) < -6 and np.abs(own).mean() > 0.6 and abs(true_rate) > 1e-3:
        if abs(rate_of(own)) < 2e-4:
            return (
                "Your result is a steady tone. You have taken the chirp out, but not multiplied it back in."
            )
        if abs(rate_of(own) + true_rate) < 2e-4:
            return "Your chirp sweeps the wrong way. Multiplying it back in needs the opposite sign to taking it out."
        if abs(rate_of(own) - true_rate) < 1e-4 and abs(gain) < 0.5:
            return "Your result is a chirp with the right rate, but at the wrong frequency."
    rest = np.mean(np.abs(cleaned - gain * chirp) ** 2)
    return f"Your result holds {abs(gain):.0%} of the chirp's amplitude, and other sound of power {rest:.2g}."


@goal(noisy_chirps, points=4)
def rescue(result, x):
    cleaned, chirp = numbers(result, x.shape, real=False), fitted_chirp(x)
    error = error_db(cleaned, chirp)
    if not error <= -8:
        report = f"Your error is {error:.1f} dB relative to the chirp, and the goal is −8 dB."
        require(False, f"{report} {chirp_cause(cleaned, x, chirp)}")


rescue.hints(
    r"If you multiply `x` by $e^{-j\beta n^2}$ with the right $\beta$, what does the chirp become? "
    r"How does its DFT then "
    "look, and how does the noise's?",
    r"Try every $\beta$ from $-0.005$ to $0.005$, and keep the one whose DFT has the tallest peak. "
    r"In that DFT, erase all "
    "but a few bins round the peak, wrapping round at the ends. Transform back, and multiply the chirp back in.",
    "Each bin that you keep lets in 1/256 of the noise, so 9 bins let in $-14.5$ dB. "
    "But a tone halfway between two bins "
    "has only 41% of its energy in each, so keep several. Begin with the search: for each trial rate, record "
    "`np.abs(np.fft.fft(x * np.exp(-1j * beta * n**2))).max()`.",
)


def filtered(
    x, *, rates=(-0.005, 0.005, 201), band=lambda peak: peak + np.arange(-4, 5), back=1, n=TIME + 128
):
    """A rescue with any of its steps replaced. `back` is the multiple of the rate that is put back in."""
    rates = np.linspace(*rates)
    spectra = straightened(x, rates, n)
    best, peak = np.unravel_index(np.abs(spectra).argmax(), spectra.shape)
    return np.fft.ifft(spectra[best] * np.isin(np.arange(256), band(peak) % 256)) * np.exp(
        1j * back * rates[best] * n**2
    )


for words, changes in {
    "no rate taken out": {"rates": (0, 0, 1)},
    "search has missed it": {"rates": (0.001, 0.005, 81)},
    "lets in noise": {"band": lambda peak: peak + np.arange(-40, 41)},
    "needs several": {"band": lambda peak: peak, "n": TIME},
    "not among the bins": {"band": lambda peak: peak + np.arange(124, 133)},
    "all zeros": {"band": lambda peak: np.arange(256)[peak - 4 : peak + 5]},
    "not multiplied it back": {"back": 0},
    "sweeps the wrong way": {"back": -1},
}.items():
    rescue.rejects(words)(partial(filtered, **changes))

for words, answer in {
    "opposite signs": lambda x: filtered(x, rates=(-rate_of(fitted_chirp(x)), 0, 1)),
    "x itself": lambda x: x,
    "a filtered spectrum": lambda x: np.fft.fft(x) * (np.abs(TIME) < 5),
    "is real": lambda x: filtered(x).real,
    "times its amplitude": lambda x: 256 * filtered(x),
    "at the wrong frequency": lambda x: filtered(x) * np.exp(1j * TIME),
}.items():
    rescue.rejects(words)(answer)


# Only in edition 1.

click_angle = value(
    180 - np.degrees(np.arctan(1 / 3)),
    slips={
        "That turns the chirp into a steady tone. A click is a quarter turn from there.": 71.565,
        "Mind the sign: β = −cot(α)/2, so a rising chirp needs a negative cotangent.": 18.435,
        "That is the same line, half a turn back. Give the angle between 0 and 180 degrees.": -18.435,
        "The frequency of this chirp is 3t, not 1.5t: solve −cot(α)/2 = 1.5.": 146.31,
        "That is in radians, but degrees are wanted.": np.pi - np.arctan(1 / 3),
        "That is in radians, and half a turn back. Give degrees, between 0 and 180.": -np.arctan(1 / 3),
        "You have solved for the tangent where the condition has a cotangent, or turned the wrong way "
        "to a steady tone.": 108.435,
        "You have solved for the tangent where the condition has a cotangent, and the angle must lie "
        "between 0 and 180 degrees.": -71.565,
        "That is the angle of a line with slope 1.5. "
        "The frequency of this chirp is 3t, and a click stands upright.": 56.31,
        "Two things are amiss: the ½ in β = −cot(α)/2 is missing, and so is its minus sign.": 33.69,
        "The ½ in β = −cot(α)/2 is missing, and the angle must lie between 0 and 180 degrees.": -33.69,
        "You have halved β where you should double it: it is the cotangent that is halved in β = −cot(α)/2.": 126.87,
        "That is the angle for the lab's chirp, exp(j0.5t²). This one is steeper.": 135.0,
        "A quarter turn is the Fourier transform, which makes a click only from a steady tone.": 90.0,
    },
)
click_angle.hints(
    "Inside the integral, the signal is multiplied by a chirp before a Fourier transform is taken. What must that "
    "product be for its transform to be a click?",
    r"Choose $\alpha$ so that the terms in $t^2$ cancel between the signal and the kernel. "
    r"Solve for the cotangent, and "
    "take the angle between 0° and 180° that has it. An arctangent may give you one that is half a turn away.",
    r"For the lab's chirp $e^{j0.5t^2}$, the terms are $0.5t^2 + \frac12 t^2\cot\alpha$. They cancel when "
    r"$\cot\alpha = -1$, at 135°, as the picture showed. What changes when 0.5 becomes 1.5?",
)
