from functools import partial

import numpy as np
import pywt

from dsplab.exercises import function, goal, numbers, require, value, written

ROOT2 = np.sqrt(2)

spikes = written()

two_kept = value(
    [6.0, 6.0, 3.0, 9.0],
    slips={
        "You kept L₂ and H₂. With each stage divided by √2, a detail of stage 1 is larger in magnitude than H₂.": [
            8,
            8,
            4,
            4,
        ],
        "You dropped only one coefficient. H₂ must go too.": [8, 8, 1, 7],
        "You dropped only H₂. The smaller detail of stage 1 must go too.": [7, 5, 3, 9],
        "You kept the first pair's detail. In magnitude, the second pair's detail is the larger.": [
            7,
            5,
            6,
            6,
        ],
        "The last pair is the wrong way round. Its detail is negative, and the first sample is (L + H)/√2.": [
            6,
            6,
            9,
            3,
        ],
        "Those are the coefficients that you keep. Undo both stages to get the samples.": [
            12,
            0,
            0,
            -3 * ROOT2,
        ],
        "You kept two details. L₂ is a coefficient too, and it is the largest.": [2, 2, -5, 1],
    },
)
two_kept.hints(
    "Two stages leave four coefficients. Which are they, and how large is each as a decimal?",
    r"Find $L_2$, $H_2$ and the two $H_1$, dividing by $\sqrt2$ at each stage. Zero the two of smallest magnitude. "
    "Then undo stage 2 to get a new $L_1$, and undo stage 1 with that.",
    r"Stage 1 gives $L_1 = (16, 8)/\sqrt2$ and $H_1 = (2, -6)/\sqrt2 = (1.41, -4.24)$. Now split $L_1$.",
)

stray_alias = value(
    (0.7, 0.3),
    points=2,
    slips={
        "That is the tone's frequency at the low rate. After upsampling, the alias lies at π − ω.": (
            0.6,
            ...,
        ),
        "That is ω + π. A real tone there is the same as one below π: give that one.": (1.3, ...),
        "That is the tone itself. Its alias is mirrored in π/2.": (0.3, ...),
        "That is the share of the tone that the highpass channel would have carried, not the alias.": (
            0.7,
            0.1,
        ),
        "Downsampling and upsampling halve the amplitude of the alias, as they do the tone's.": (0.7, 0.6),
        "That is the alias before the synthesis filter. Multiply by the gain at its own frequency.": (
            0.7,
            1.8**0.5 / 2,
        ),
        "The alias does not hold all the missing energy: some of that went with the details.": (
            0.7,
            0.19**0.5,
        ),
        "The tone is halved on the way, so the power gain of h there is 1.8, not 0.9.": (0.7, 0.99**0.5 / 2),
    },
)
stray_alias.hints(
    "The tone has passed through two filters and been halved. What does 0.9 tell you about the gain of $h$ there?",
    "Find the power gain at the tone. Since the filters are power complementary, that fixes the power gain at the "
    "alias. The alias meets the analysis filter at the tone's frequency, and the synthesis filter at its own.",
    r"From $\frac12|S(0.3\pi)|^2 = 0.9$, the power gain at the tone is 1.8. How much of the total of 2 is left?",
)

D4_HIGHPASS = np.array(pywt.Wavelet("db2").rec_hi)
SECOND_MOMENT = np.arange(4) ** 2 @ D4_HIGHPASS

parabola_detail = value(
    5 * SECOND_MOMENT,
    points=2,
    slips={
        "D4 ignores straight lines, but not parabolas. One moment is left.": 0.0,
        "That is the moment itself. The parabola has a factor in front of n².": SECOND_MOMENT,
        "Check the signs of your highpass: g = (h₃, −h₂, h₁, −h₀).": -5 * SECOND_MOMENT,
        "In (2n + k)², it is n that is doubled. The term in k² has no factor 4.": 20 * SECOND_MOMENT,
        "That uses the taps of h. The details come from the highpass g.": 5
        * np.arange(4) ** 2
        @ pywt.Wavelet("db2").rec_lo,
    },
)
parabola_detail.hints(
    "If you write out $x(2n + k)$ as a polynomial in $k$, which of its terms does D4's highpass remove?",
    r"The terms in $k^0$ and $k^1$ meet vanishing moments, whatever $n$ is. Multiply what stands in front of $k^2$ "
    r"by $\sum_k k^2 g(k)$.",
    "The highpass is $g = (-0.1294, -0.2241, 0.8365, -0.4830)$, and $k^2$ takes the values 0, 1, 4 and 9.",
)


def lowpass(name):
    return np.array(pywt.Wavelet(name).rec_lo)


def bank(h):
    return pywt.Wavelet(filter_bank=pywt.orthogonal_filter_bank(h))


def split(x, h):
    return pywt.dwt(np.roll(x, 1 - len(h) // 2), bank(h), "periodization")


def stages_to_undo(rng):
    yield np.array([1.0, 0]), np.array([0, 1.0]), lowpass("haar")
    for name, size in [("db2", 2), ("db2", 4), ("coif1", 5), ("db3", 16)]:
        yield *rng.normal(size=(2, size)).round(1), lowpass(name)


@function(stages_to_undo, points=3, forbid=["pywt.idwt", "pywt.waverec", "pywt.upcoef"])
def synthesise(L, H, h):
    return np.roll(pywt.idwt(L, H, bank(h), "periodization"), len(h) // 2 - 1)


synthesise.hints(
    "In `analyse`, which samples did coefficient $n$ read, and with what weights? If the transpose undoes a stage, "
    "where must that coefficient now write?",
    "Start from zeros, twice as many as `L` has. "
    "For each $n$ and each tap $k$, *add* the contribution to sample $2n + k$, "
    "taken modulo the signal's length. The filter $g$ is the lab's `highpass(h)`.",
    "With four taps and `len(L) = 2`, coefficient 0 writes to samples 0, 1, "
    "2 and 3, and coefficient 1 to samples 2, 3, 0 "
    "and 1. So $x(0) = L(0)h(0) + H(0)g(0) + L(1)h(2) + H(1)g(2)$. What is $x(1)$?",
)


@synthesise.slip("The highpass has the wrong sign. Reverse h first, then negate the odd taps.")
def _(L, H, h):
    return synthesise.oracle(L, -H, h)


@synthesise.slip("The last coefficients reach past the end. Add that tail to the start of the signal.")
def _(L, H, h):
    return synthesise.oracle(np.pad(L, (0, len(h))), np.pad(H, (0, len(h))), h)[: 2 * len(L)]


def highpass(h):
    return (-1) ** np.arange(len(h)) * h[::-1]


def scattered(L, H, h, *, filters=lambda h: (h, highpass(h)), place=lambda n, k: 2 * n + k, memory=1):
    """The synthesis with any of its steps replaced. `memory` is 0 if a sample is overwritten."""
    x, (low, high) = np.zeros(2 * len(L)), filters(h)
    for n, k in np.ndindex(len(L), len(h)):
        x[place(n, k) % len(x)] = memory * x[place(n, k) % len(x)] + L[n] * low[k] + H[n] * high[k]
    return x


for hint, changes in {
    "Each coefficient overwrites what the one before wrote. Their contributions overlap, and must add up.": {
        "memory": 0
    },
    "You rebuild with the filters reversed in time. Tap k goes to sample 2n + k as it is.": {
        "filters": lambda h: (h[::-1], highpass(h)[::-1])
    },
    "Your highpass alternates the signs of h, but does not reverse it.": {
        "filters": lambda h: (h, (-1) ** np.arange(len(h)) * h)
    },
    "Your highpass reverses h, but does not alternate its signs.": {"filters": lambda h: (h, h[::-1])},
    "Every tap of your highpass is negated. Python reads -1**k as -(1**k), so the −1 needs brackets.": {
        "filters": lambda h: (h, -h[::-1])
    },
    "You filter the details with h too. They need the highpass g.": {"filters": lambda h: (h, h)},
    "The two channels are exchanged: L goes with h, and H with g.": {"filters": lambda h: (highpass(h), h)},
    "You rebuild from L alone. The details H contribute too.": {"filters": lambda h: (h, 0 * h)},
    "Your coefficients lie one sample apart. Each stands for two samples, so coefficient n starts at 2n.": {
        "place": lambda n, k: n + k
    },
    "Your taps run backwards, to sample 2n − k. They go to 2n + k.": {"place": lambda n, k: 2 * n - k},
}.items():
    synthesise.slip(hint)(partial(scattered, **changes))


ECG = pywt.data.ecg().astype(float)
UNITS = np.array([0.01, 0.1, 10])


def original(x):
    """The rotated, rescaled ECG that lies under the noise."""
    shift = np.fft.irfft(np.fft.rfft(x) * np.fft.rfft(ECG).conj()).argmax()
    return UNITS[np.abs(np.log(UNITS * ECG.std() / x.std())).argmin()] * np.roll(ECG, shift)


def improvement(cleaned, x):
    clean = original(x)
    return -10 * np.log10(np.sum((cleaned - clean) ** 2) / np.sum((x - clean) ** 2) + 1e-12)


def thresholded(x, shifts):
    rotations = np.array([np.roll(x, shift) for shift in range(shifts)])
    approximation, *details = pywt.wavedec(rotations, "db2", "periodization", level=5)
    threshold = 3.3 * np.median(np.abs(details[-1])) / 0.6745
    kept = [pywt.threshold(detail, threshold, "hard") for detail in details]
    cleaned = pywt.waverec([approximation, *kept], "db2", "periodization")
    return np.mean([np.roll(row, -shift) for shift, row in enumerate(cleaned)], axis=0)


def heartbeats(rng):
    for unit in UNITS:
        while True:
            x = unit * (np.roll(ECG, rng.integers(len(ECG))) + rng.normal(0, 20, len(ECG))).round(1)
            # Luck moves the result by a decibel either way, so keep only noise of typical difficulty.
            if improvement(thresholded(x, 16), x) > 9.3 and improvement(thresholded(x, 1), x) < 7:
                yield x
                break


def spun(x, wavelet, thresholds, mode="hard", shifts=16):
    """The record cleaned at each of several thresholds (first axis), after each shift (second axis)."""
    rotations = np.array([np.roll(x, shift) for shift in range(shifts)])
    approximation, *details = pywt.wavedec(rotations, wavelet, "periodization", level=5)
    levels = np.reshape(thresholds, (-1, 1, 1))
    kept = [(np.abs(H) >= levels) * (H - (mode == "soft") * np.sign(H) * levels) for H in details]
    cleaned = pywt.waverec([approximation + 0 * levels, *kept], wavelet, "periodization")
    return np.stack([np.roll(cleaned[:, shift], -shift, axis=1) for shift in range(shifts)], axis=1)


def nearest_recipe(cleaned, x, sigma):
    """(distance, wavelet, mode, threshold in σ, shifts) of the lesson's recipe that comes nearest to a result."""

    def nearest(wavelet, mode, multiples, most_shifts):
        counts = np.arange(1, most_shifts + 1)
        means = spun(x, wavelet, sigma * multiples, mode, most_shifts).cumsum(axis=1) / counts[:, None]
        distances = np.sum((means - cleaned) ** 2, axis=2)
        row, column = np.unravel_index(distances.argmin(), distances.shape)
        return distances.min(), wavelet, mode, multiples[row], counts[column]

    modes, rough = ("hard", "soft"), np.append(np.geomspace(0.3, 30, 12), 1000)
    wavelets = ("haar", "db2", "db3", "coif1", "db4", "sym4")
    starts = sorted(nearest(wavelet, mode, rough, 8) for wavelet in wavelets for mode in modes)
    best_of_each = [start for mode in modes for start in [each for each in starts if each[2] == mode][:2]]
    return min(
        nearest(wavelet, mode, multiple * np.geomspace(0.75, 1.33, 13), 32)
        for _, wavelet, mode, multiple, _ in best_of_each
    )


def moving_averages(x):
    """Means over up to 128 shifts: to one side, to the other, or to both."""
    counts, averages = np.arange(1, 129), []
    for step in (1, 2, -1, -2):
        one_sided = np.cumsum([np.roll(x, step * shift) for shift in range(128)], axis=0) / counts[:, None]
        averages += [*one_sided, *map(np.roll, one_sided, -step * (counts // 2))]
    return np.array(averages)


def threshold_cause(multiple, sigma):
    noise = f"In this record's units, the noise has σ = {sigma:.3g}."
    if multiple < 3:
        return f"Your result is that of a threshold near {multiple:.2g}σ, which lets too much noise through. {noise}"
    # Above 20σ so few details are left that the threshold cannot be read off.
    size = "20σ or more" if multiple > 20 else f"about {multiple:.2g}σ"
    return (
        f"Your result is that of a threshold of {size}, which erases much of the heartbeat. {noise} "
        "Is your σ measured on its details of stage 1, which are nearly all noise?"
    )


def cleaning_cause(cleaned, x):
    """What can be shown about a result that misses the goal."""
    clean = original(x)
    sigma, scale = np.std(x - clean), cleaned @ clean / (clean @ clean)
    if np.std(cleaned - x) < 0.1 * sigma:
        return f"Your result is x, almost unchanged. In this record's units, the noise has σ = {sigma:.3g}."
    if abs(scale - 1) > 0.2 and improvement(cleaned / scale, x) > 5:
        return f"Your result has the heartbeat's shape, but it is {scale:.3g} times as large."
    delay = np.fft.irfft(np.fft.rfft(cleaned) * np.fft.rfft(clean).conj()).argmax()
    if delay and improvement(np.roll(cleaned, -delay), x) > 5:
        return "Your heartbeat is clean, but it is displaced in time. Undo any shift that you make."
    distance, wavelet, mode, multiple, shifts = nearest_recipe(cleaned, x, sigma)
    error = np.sum((cleaned - clean) ** 2)
    if np.sum((cleaned - moving_averages(clean)) ** 2, axis=1).min() < min(distance, 0.3 * error):
        return (
            "Your result is the heartbeat smeared along time. Either you average shifted versions without shifting "
            "each one back, or you smooth with a fixed filter."
        )
    if distance > 0.15 * error:
        return ""
    causes = []
    if mode == "soft" and multiple < 5:
        causes.append(
            "Your result is that of a soft threshold, which also shrinks the details of the spikes."
        )
    if not (2.6 if mode == "hard" else 1) < multiple < 5:
        causes.append(threshold_cause(multiple, sigma))
    if shifts == 1:
        causes.append("Your result is that of a single shift, so its blips have not been averaged away.")
    elif shifts < 8:
        causes.append(
            f"Your result is that of about {shifts} shifts, which is too few to average the blips away."
        )
    if wavelet == "haar" and not causes:
        causes.append(
            "Your result is that of the Haar wavelet, whose steps suit this "
            "smooth signal less well than longer filters."
        )
    return " ".join(causes)


@goal(heartbeats, points=4)
def denoise(result, x):
    cleaned = numbers(result, x.shape)
    if not (gain := improvement(cleaned, x)) >= 8:
        report = f"You improve on the noisy signal by {gain:.2f} dB, and the goal is 8 dB."
        require(False, f"{report} {cleaning_cause(cleaned, x)}".strip())


denoise.hints(
    "The explorer gained 6 to 7 dB with a threshold of 60. "
    "Why will that number not do for a record in other units, and "
    "where can the missing decibels come from?",
    r"Estimate $\sigma$ from the details of stage 1. Then, for 16 or more shifts, rotate `x`, clean it with a hard "
    r"threshold near $3\sigma$, and rotate the result back. Return the average of these results.",
    "`analyse(x, d4)` returns the pair `(L, H)`. For the lab's `noisy`, the median of `np.abs(H)` divided by 0.6745 is "
    "18, near the true 20. If one version is cleaned from `np.roll(x, 5)`, what must you do to it before averaging?",
)


def denoised(x, *, multiple=3.2, mode="hard", shifts=16, channel=1, back=1):
    """Cycle spinning with any of its steps replaced. `back` is the share of each shift that is undone."""
    sigma = np.median(np.abs(split(x, lowpass("db2"))[channel])) / 0.6745
    versions = spun(x, "db2", multiple * sigma, mode, shifts)[0]
    return np.mean([np.roll(row, (1 - back) * shift) for shift, row in enumerate(versions)], axis=0)


for words, changes in {
    "almost unchanged": {"multiple": 0},
    "too much noise": {"multiple": 1},
    "erases much of the heartbeat": {"channel": 0},
    "20σ or more": {"multiple": 300},
    "soft threshold": {"mode": "soft"},
    "a single shift": {"shifts": 1},
    "shifting each one back": {"back": 0},
}.items():
    denoise.rejects(words)(partial(denoised, **changes))

denoise.rejects("times as large")(lambda x: 16 * denoised(x))
denoise.rejects("displaced in time")(lambda x: np.roll(denoised(x), 15))


# Only in edition 1.

haar_by_hand = value(
    [6.0, 0.0, 2 * ROOT2, -ROOT2],
    slips={
        "Divide by √2 at each stage. The squares should add up to 46, as the signal's do.": [12, 0, 4, -2],
        "Divide by √2, not by 2. The squares should add up to 46, as the signal's do.": [3, 0, 2, -1],
        "A detail is the first sample of a pair minus the second.": [6, 0, -2 * ROOT2, ROOT2],
        "The second stage divides by √2 as well.": [6 * ROOT2, 0.0, 2 * ROOT2, -ROOT2],
        "L₂ is right, but the details of stage 1 are divided by √2 too.": [6.0, 0.0, 4.0, -2.0],
        "L₂ is right, but the details of stage 1 are divided by √2 just once, not by 2.": [
            6.0,
            0.0,
            2.0,
            -1.0,
        ],
        "L₂ is the plain average of x. Each stage divides a sum by √2, not by 2.": [
            3.0,
            0.0,
            2 * ROOT2,
            -ROOT2,
        ],
        "That is one stage only. Split the two values of L again.": [3 * ROOT2, 3 * ROOT2, 2 * ROOT2, -ROOT2],
        "H₁(1) keeps its sign: it is the third sample minus the fourth, over √2.": [6, 0, 2 * ROOT2, ROOT2],
        "The two details of stage 1 are in the wrong order. H₁(0) comes from the first pair of samples.": [
            6,
            0,
            -ROOT2,
            2 * ROOT2,
        ],
        "The first two are exchanged. L₂ comes from a sum, and H₂ from a difference.": [
            0,
            6,
            2 * ROOT2,
            -ROOT2,
        ],
        "You pair x(0) with x(2). The pairs are neighbours: x(0) with x(1), and x(2) with x(3).": [
            6,
            1,
            3 / ROOT2,
            -3 / ROOT2,
        ],
        "Your second pair overlaps the first. The hop is two samples, so it is x(2) with x(3).": [
            4.5,
            1.5,
            2 * ROOT2,
            -1 / ROOT2,
        ],
        "Your second stage splits the details. It is the approximation L that is split again.": [
            1,
            3,
            2 * ROOT2,
            -ROOT2,
        ],
    },
)
haar_by_hand.hints(
    "Which samples form the pairs of the first stage? And which of that stage's two outputs goes on to the second?",
    r"For each pair of neighbours, take the sum and the difference, first "
    r"minus second, and divide both by $\sqrt2$. Keep "
    "the differences. Treat the two sums as a new pair, and do the same again. The squares of your four results should "
    "add up to those of the signal.",
    r"The first pair is 5 and 1, so $L_1(0) = 6/\sqrt2$ and $H_1(0) = 4/\sqrt2$. What does the pair 2 and 4 give?",
)


def trees(rng):
    for name, stages, size in [("haar", 1, 4), ("haar", 2, 8), ("db2", 3, 32), ("db3", 4, 128)]:
        yield rng.normal(size=size).round(1), lowpass(name), stages


def leaves(x, h, stages):
    """The bands in the order of their names: LL, LH, HL, HH."""
    return np.array([x] if stages == 0 else np.vstack([leaves(y, h, stages - 1) for y in split(x, h)]))


@function(trees, points=3)
def packets(x, h, stages):
    rank = np.arange(2**stages)
    return leaves(x, h, stages)[rank ^ (rank >> 1)]  # frequency order is the Gray code


packets.hints(
    "A band that has been mirrored has its high frequencies at the bottom. When you split it, which output holds the "
    "lower frequencies of the original signal? Which bands in your list are mirrored?",
    "Keep a list of bands in order of frequency, starting with `[x]`. "
    "At each stage, replace every band by its two halves, "
    "with H first if that band is mirrored. A band is mirrored when it has passed through an odd number of highpass "
    "filters.",
    "After two stages the list is LL, LH, HH, HL, which have passed through 0, 1, 2 and 1 highpass filters. "
    "So LL splits "
    "into LLL, LLH, but LH into LHH, LHL. Do the other two. "
    "What pattern do the positions of the mirrored bands follow?",
)


@packets.slip("These are the right bands in the order LL, LH, HL, HH. A mirrored band must list H before L.")
def _(x, h, stages):
    return leaves(x, h, stages)


def grown(x, h, stages, *, mirrored, split=split):
    """The bands, when `mirrored(position, name)` says which ones list H before L."""
    bands = [("", x)]
    for _ in range(stages):
        halves = []
        for position, (name, band) in enumerate(bands):
            pair = list(zip([name + "L", name + "H"], split(band, h), strict=True))
            halves += pair[::-1] if mirrored(position, name) else pair
        bands = halves
    return np.array([band for _, band in bands])


for hint, changes in {
    "You swap the halves of every band but the first. A second mirroring undoes the first, so HH is not mirrored.": {
        "mirrored": lambda position, name: position > 0
    },
    "Either you swap the halves of a band whose last filter was the highpass, where what counts is an odd number "
    "of them, or you apply the right permutation backwards.": {
        "mirrored": lambda position, name: name.endswith("H")
    },
    "You swap the halves of all the bands that come from the first highpass. "
    "Each later highpass mirrors its band too.": {"mirrored": lambda position, name: name.startswith("H")},
    "You swap the halves of the bands that are not mirrored. The first, x itself, lists L before H.": {
        "mirrored": lambda position, name: position % 2 == 0
    },
    "Your bands are shifted, because pywt.dwt centres its filters. Use analyse.": {
        "mirrored": lambda position, name: position % 2,
        "split": lambda x, h: pywt.dwt(x, bank(h), "periodization"),
    },
}.items():
    packets.slip(hint)(partial(grown, **changes))


@packets.slip("You allow for the mirroring in the last stage only, but it happens at every stage.")
def _(x, h, stages):
    rank = np.arange(2**stages)
    return leaves(x, h, stages)[rank ^ (rank >> 1 & 1)]


@packets.slip(
    "You split only the lowpass output again, which gives the wavelet transform. Packets split every band."
)
def _(x, h, stages):
    bands = [x]
    for _ in range(stages):
        bands[:1] = split(bands[0], h)
    return bands
