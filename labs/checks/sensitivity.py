import numpy as np
import scipy

from dsplab.exercises import function, goal, numbers, require, value, written


def hertz(cosine):
    return 8000 * np.arccos(cosine) / (2 * np.pi)


LOWEST = np.arccos(1 - 2**-9)
lowest_tone = value(
    hertz(1 - 2**-9),
    points=2,
    slips={
        "Your step in cos θ is twice too large. It is a1 = −2 cos θ that moves in steps of 1/256, and all eight bits "
        "lie after the point.": hertz(1 - 2**-8),
        "Your step in cos θ is half what it should be. a1 moves by a whole step of 1/256, and is halved only once.": (
            hertz(1 - 2**-10)
        ),
        "Either you divided θ by π where a cycle is 2π, or you doubled the step of a1 where it must be halved to give "
        "that of cos θ.": 2 * hertz(1 - 2**-9),
        "That is half the frequency: θ = 2π belongs to fs, not to fs/2.": hertz(1 - 2**-9) / 2,
        "That is the angle in rad/sample. Convert it to hertz.": LOWEST,
        "That is the angle in degrees. Convert it to hertz.": np.degrees(LOWEST),
        "That is in cycles per sample. Multiply by the sampling rate.": LOWEST / (2 * np.pi),
        "That is in rad/s, but hertz are wanted.": 8000 * LOWEST,
        "Your angle is in degrees, but you have divided it by 2π.": 8000 * np.degrees(LOWEST) / (2 * np.pi),
        "The frequencies are not evenly spaced, in steps of fs/256. It is a1 that is.": 8000 / 256,
        "The frequencies are not evenly spaced, in steps of fs/512. It is a1 that is.": 8000 / 512,
        "You have taken the step for the angle itself, but a1 holds the angle's cosine.": 8000
        / 256
        / (2 * np.pi),
        "You have taken half a step for the angle itself, but a1 holds the angle's cosine.": 8000
        / 512
        / (2 * np.pi),
        "That is near fs/4, where a1 is close to 0. A low tone has cos θ close to 1.": hertz(2**-9),
        "That is the highest tone below fs/2. Check the sign in a1 = −2 cos θ.": hertz(2**-9 - 1),
        "You have used eight decimal places, but these are binary ones.": hertz(1 - 1e-8 / 2),
        "a1 = −2 gives 0 Hz, which is no tone. Take the next value that a1 can have.": 0,
        "That is rounded too far. Give four digits.": 80,
    },
)
lowest_tone.hints(
    "Which value of $a_1$ would give 0 Hz, and what is the nearest other value that the word can hold?",
    r"With $r = 1$, $a_1 = -2\cos\theta$. Move $a_1$ one step away from its value for $\theta = 0$, solve for "
    r"$\theta$, and turn radians per sample into hertz.",
    r"With only two fraction bits the step would be $1/4$, so after $-2$ would come $a_1 = -1.75$, and "
    r"$\cos\theta = 0.875$. Do the same with eight bits, and go on to the frequency.",
)


def slope_table(poles):
    """A row for each pole, and a column for each of a1, ..., aN."""
    return -np.vander(poles) / np.polyval(np.polyder(np.poly(poles)), poles)[:, None]


def exact_bits(poles, tolerance, combine=lambda slopes: np.abs(slopes).sum(axis=1).max(), error=0.5):
    return np.log2(max(error * combine(slope_table(poles)) / tolerance, 1e-9))


def clusters(rng):
    yield np.array([0.9, 0.8]), 0.01
    yield np.array([0.5]), 0.001
    yield np.array([0.7, -0.5]), 0.0026  # just too tight for 8 bits
    yield np.array([0.7, -0.7]), 0.003
    yield np.array([0.5, -0.5]), 4.0  # needs no fraction bits
    yield np.array([0.2, 0.9, 0.92, -0.5]), 0.002  # the worst pole is neither first nor last
    yield np.array([0.5, -0.9, -0.85]), 0.003  # its sensitivities alternate in sign
    yield np.array([0.05 + 0.9j, 0.05 - 0.9j, 0.95j, -0.95j]), 0.001
    yield np.array([0.95, 0.1, 0.12]), 0.004  # the worst pole is not the outermost
    for pairs in (1, 2, 2, 3, 3, 4):
        upper = (rng.uniform(0.6, 0.95, pairs) * np.exp(0.3j * np.arange(1, pairs + 1))).round(2)
        poles, tolerance = rng.permutation(np.r_[upper, upper.conj()]), round(rng.uniform(0.001, 0.01), 4)
        if 0.01 < exact_bits(poles, tolerance) % 1 < 0.99:
            yield poles, tolerance


def bits_with(whole=np.ceil, **choices):
    return lambda poles, tolerance: max(int(whole(exact_bits(poles, tolerance, **choices))), 0)


@function(clusters, points=3)
def predicted_bits(poles, tolerance):
    return bits_with()(poles, tolerance)


for text, wrong in {
    "You allow each coefficient an error of a whole step. Rounding is out by half a step at most.": bits_with(
        error=1
    ),
    "You round the number of bits down, which leaves the shift above the tolerance.": bits_with(np.floor),
    "You round the number of bits to the nearest, which can leave the shift above the tolerance.": bits_with(
        np.round
    ),
    "You add the sensitivities before taking their size, so they can cancel. The errors may have any signs.": (
        bits_with(combine=lambda slopes: np.abs(slopes.sum(axis=1)).max())
    ),
    "You use only the largest sensitivity, but all the coefficients are rounded at once.": (
        bits_with(combine=lambda slopes: np.abs(slopes).max())
    ),
    "You add up the shifts of all the poles. Each pole must meet the tolerance by itself.": (
        bits_with(combine=lambda slopes: np.abs(slopes).sum())
    ),
    "You test only the first pole. Another may be more sensitive.": (
        bits_with(combine=lambda slopes: np.abs(slopes[0]).sum())
    ),
    "You test only the last pole. Another may be more sensitive.": (
        bits_with(combine=lambda slopes: np.abs(slopes[-1]).sum())
    ),
    "You are content when the least sensitive pole meets the tolerance, but all of them must.": (
        bits_with(combine=lambda slopes: np.abs(slopes).sum(axis=1).min())
    ),
    "Your answer can be negative, but the least number of fraction bits is 0.": (
        lambda poles, tolerance: int(np.ceil(exact_bits(poles, tolerance)))
    ),
    "Those are decimal places. Each fraction bit halves the step.": bits_with(
        lambda bits: np.ceil(bits * np.log10(2))
    ),
}.items():
    predicted_bits.slip(text)(wrong)

predicted_bits.hints(
    "You may choose the sign of each coefficient's error. What is the most that they can do together to one pole? "
    "Which pole then decides the word length?",
    "For each pole, add the magnitudes of its sensitivities, and keep the largest of these sums. Times half a step, "
    "that is the worst shift. Raise $B$ from 0 until it meets the tolerance, or solve for $B$ with a logarithm.",
    r"For the poles 0.9 and 0.8, the sums are $9 + 10 = 19$ and $8 + 10 = 18$. So a tolerance of 0.01 needs "
    r"$19 \cdot 2^{-B}/2 \le 0.01$, or $2^B \ge 950$. Which whole $B$ is the first to do that?",
)


def radii(a, rounding=np.round, base=2.0, size=np.abs):
    """The largest pole radius with 0 to 30 fraction bits. Scaling a polynomial does not move its roots."""
    return np.array([size(np.roots(rounding(a * base**bits))).max() for bits in range(31)])


def denominators(rng):
    yield np.array([1, -0.3])
    yield np.array([1, -0.6])  # unsafe only with no fraction bits
    yield np.array([1, -0.8])
    yield np.array([1, -0.97])
    yield np.array([1, 0.93])
    yield np.array([1, -0.9988])  # rounds to between 0.999 and 1
    yield np.array([1, -0.998999998214])  # unsafe as late as 28 bits
    yield np.array([1, 0.63, -0.279])  # the larger pole is the negative one
    yield np.array([1, 0.1, 0.98])  # poles near ±j, whose real parts say nothing
    yield np.array([1, -1.4, 0.45])
    yield np.array([1, -1.2, 0.3])  # safe with 1 bit, but not with 2
    for order in (2, 3, 4, 5, 6, 6):
        a = scipy.signal.butter(order, rng.uniform(0.05, 0.2))[1]
        if np.abs(radii(a) - 0.999).min() > 1e-4:
            yield a


def after_the_last_failure(radius):
    return int(np.flatnonzero(radius >= 0.999).max(initial=-1)) + 1


@function(denominators)
def safe_bits(a):
    return after_the_last_failure(radii(a))


@safe_bits.slip("That is the first safe length, but a longer word can be unsafe again. Search down from 30.")
def _(a):
    return int(np.argmax(radii(a) < 0.999))


@safe_bits.slip("Round to the nearest multiple. Your coefficients are being rounded down.")
def _(a):
    return after_the_last_failure(radii(a, np.floor))


@safe_bits.slip("That is the last unsafe length. The safe ones start one bit later.")
def _(a):
    return safe_bits.oracle(a) - 1


for text, wrong in {
    "You round to B decimal places. B fraction bits give the multiples of 2⁻ᴮ.": (
        lambda a: after_the_last_failure(radii(a, base=10.0))
    ),
    "Round to the nearest multiple. Your coefficients are being cut towards zero, as int does.": (
        lambda a: after_the_last_failure(radii(a, np.trunc))
    ),
    "Round to the nearest multiple. Your coefficients are being rounded up.": (
        lambda a: after_the_last_failure(radii(a, np.ceil))
    ),
    "Your limit for the radius is 1, but the task's is 0.999.": (
        lambda a: after_the_last_failure(radii(a) >= 1 - 1e-9)
    ),
    "You test the poles' real parts. The radius is the magnitude.": (
        lambda a: after_the_last_failure(radii(a, size=np.real))
    ),
    "You take the magnitude after the maximum, which NumPy finds by real part. Take the magnitudes first.": (
        lambda a: after_the_last_failure(radii(a, size=lambda poles: abs(poles.max())))
    ),
    "You are content when one pole is safe, but all of them must be.": (
        lambda a: after_the_last_failure(radii(a, size=lambda poles: abs(poles).min()))
    ),
    "Your search never tries B = 0, so it misses a filter that is unsafe only there.": (
        lambda a: after_the_last_failure(radii(a) * (np.arange(31) > 0))
    ),
    "Your answer is never 0, but a filter can be safe with no fraction bits at all.": (
        lambda a: max(safe_bits.oracle(a), 1)
    ),
    "That is the last unsafe length, where there is one. The safe ones start one bit later.": (
        lambda a: max(safe_bits.oracle(a) - 1, 0)
    ),
    "That counts the unsafe lengths, but a safe one can lie between them.": lambda a: int(
        np.sum(radii(a) >= 0.999)
    ),
    "You return nothing when every length is safe. The answer is then 0.": lambda a: (
        safe_bits.oracle(a) or None
    ),
    "You return 30, the first safe length that your search meets. Go on down until one is unsafe.": lambda a: (
        30
    ),
    "You always return 0. Are the rounded coefficients the ones that you test?": lambda a: 0,
}.items():
    safe_bits.slip(text)(wrong)

safe_bits.hints(
    "If 5 bits are safe, must 6 be? Which single word length, safe or unsafe, settles the answer?",
    "Write a test for one $B$: round the coefficients, find the roots, and compare the largest magnitude with 0.999. "
    "Then look for the longest word that fails, from 30 right down to 0. There may be none.",
    "To round to $B$ bits, multiply by $2^B$, round, and divide again. For `a = [1, -0.9]` and $B = 2$, that gives "
    "$-3.6$, then $-4$, then $-1$: a pole on the circle, so 2 is unsafe. Now try $B = 3$.",
)


HERTZ = np.arange(2001) / 4
PASSBAND = np.abs(HERTZ - 50) >= 25


def gain_in_db(b, a):
    return 20 * np.log10(np.abs(scipy.signal.freqz(b, a, HERTZ, fs=1000)[1]) + 1e-12)


def upper_root(row):
    """The radius and the frequency of a quadratic's complex pair, or None if its roots are real."""
    if row[1] ** 2 >= 4 * row[0] * row[2]:
        return None
    root = np.roots(row)[0]
    return abs(root), abs(np.angle(root)) * 1000 / (2 * np.pi)


def null_fault(b):
    """How the zeros miss the point on the circle at 50 Hz."""
    if (zeros := upper_root(b)) is None:
        return "b has no complex pair of zeros, so it makes no null near 50 Hz."
    radius, frequency = zeros
    if b[0] != b[2]:
        return f"Your zeros have radius {radius:.4f}. They are on the unit circle only if b[0] = b[2]."
    if abs(frequency - 450) < 5:
        return f"Your zeros are at {frequency:.2f} Hz, so b[1] has the wrong sign."
    found = f"Your zeros are on the circle, at {frequency:.2f} Hz"
    if abs(frequency - 50) < 0.1:
        return f"{found}. That is close, but your poles make the notch too narrow for even that miss."
    return f"{found}, so the null misses the hum. The ratio b[1]/b[0] sets that frequency."


def passband_fault(b, a, gain):
    """Why the gain is not within 1 dB of zero away from the notch, as far as the roots show it."""
    if not a[1:].any():
        return "You have no poles, so nothing brings the gain back to 1 beside the notch."
    if (poles := upper_root(a)) is None:
        return "Your poles are real, so they do not lie behind the zeros."
    radius, frequency = poles
    found = f"Your poles have radius {radius:.3f} and lie at {frequency:.1f} Hz."
    if np.ptp(gain[PASSBAND]) <= 2 and abs(np.median(gain[PASSBAND])) > 0.5:
        return f"The shape would do, but the overall level is {np.median(gain[PASSBAND]):.1f} dB."
    if gain[PASSBAND].max() - gain[-1] > 1 and abs(frequency - 50) > 3:
        return f"{found} That is not behind the zeros, so one side of the notch is lifted."
    if radius < 0.92 and gain[100] < gain[-1] - 1:
        return f"{found} They are so far from the zeros that the notch is too wide."
    return found


@goal(points=4)
def hum_notch(result):
    b, a = both = numbers(result, (2, 3))
    require(a[0] != 64, "a[0] must be 1. Give the coefficients themselves, not 64 times them.")
    require(a[0] == 1, f"a[0] must be 1, but yours is {a[0]:.4g}.")
    misses = np.abs(64 * both - np.round(64 * both))
    row, place = np.unravel_index(misses.argmax(), misses.shape)
    require(
        misses.max() < 1e-6,
        f"Every coefficient must be a multiple of 1/64, but {'ba'[row]}[{place}] is {64 * both[row, place]:.8g}/64.",
    )
    require(np.abs(both).max() <= 2, "No coefficient may be larger than 2 in size.")
    require(
        abs(a[1]) - 1 < a[2] < 1,
        f"The filter is not stable: a pole has radius {np.abs(np.roots(a)).max():.4g}, which is not below 1.",
    )
    gain = gain_in_db(b, a)
    hum = gain[HERTZ == 50][0]
    require(hum <= -30, f"The gain at 50 Hz is {hum:.1f} dB, above −30 dB. {null_fault(b)}")
    worst = np.argmax(np.abs(gain) * PASSBAND)
    require(
        abs(gain[worst]) <= 1,
        f"The gain at {HERTZ[worst]:g} Hz is {gain[worst]:.2f} dB, outside ±1 dB. {passband_fault(b, a, gain)}",
    )


hum_notch.hints(
    "Zeros on the unit circle need `b[0] == b[2]`. Must those two be 1? What does the freedom to change them give you?",
    r"Search the whole numbers $p$ and $q$ for a `b = [p, q, p] / 64` whose zeros are very close to 50 Hz, with $p$ "
    "near 64 so that the gain stays near 1. Then search for `a[1]` and `a[2]`, with poles just behind those zeros, and "
    "test every requirement with `signal.freqz`.",
    r"The zeros are at 50 Hz when $q/p = -2\cos(0.1\pi) = -1.9021$. With $p = 64$, the nearest $q$ is −122, which puts "
    "them at 48.9 Hz. Work out the same for $p = 63$, 62 and so on.",
)

for words, sixty_fourths in {
    "only if b[0] = b[2]": ([64, -118, 60], [64, -116, 58]),
    "wrong sign": ([61, 116, 61], [64, 116, 58]),
    "no complex pair": ([32, -64, 32], [64, -116, 58]),
    "too narrow": ([41, -78, 41], [64, -121, 63]),
    "poles are real": ([61, -116, 61], [64, -64, 8]),
    "overall level": ([41, -78, 41], [64, -116, 58]),
    "not behind the zeros": ([61, -116, 61], [64, -112, 58]),
    "too wide": ([61, -116, 61], [64, -104, 47]),
}.items():
    hum_notch.rejects(words)(lambda sixty_fourths=sixty_fourths: np.array(sixty_fourths) / 64)


@hum_notch.rejects("multiple of 1/64")
def _():
    return scipy.signal.iirnotch(50, 4, fs=1000)


@hum_notch.rejects("The ratio b[1]/b[0]")
def _():
    return np.round(64 * np.array(scipy.signal.iirnotch(50, 4, fs=1000))) / 64


@hum_notch.rejects("no poles")
def _():
    return np.array([61, -116, 61]) / 64, [1, 0, 0]


@hum_notch.rejects("not stable")
def _():
    return np.array([[61, -116, 61], [64, -122, 64]]) / 64


stopband = written()


# Only in edition 1.
def nudges(rng):
    yield np.array([0.5]), 0, np.array([0.01])
    yield np.array([0.9, 0.8]), 1, np.array([0.0, 0.001])
    for pairs in (1, 2, 3):
        upper = (rng.uniform(0.6, 0.9, pairs) * np.exp(0.5j * np.arange(1, pairs + 1))).round(2)
        poles = np.r_[upper, upper.conj(), -0.4]
        yield poles, int(rng.integers(2 * pairs)), rng.uniform(-0.005, 0.005, len(poles)).round(5)


@function(nudges, points=3, tolerance=1e-4, forbid=["numpy.roots"])
def pole_shift(poles, m, errors):
    return -np.polyval(errors, poles[m]) / np.polyval(np.polyder(np.poly(poles)), poles[m])


@pole_shift.slip("The powers run downwards: Δa1 goes with z^(N−1), and ΔaN with z^0.")
def _(poles, m, errors):
    return pole_shift.oracle(poles, m, errors[::-1])


@pole_shift.slip("Every power is one too high. errors[0] is Δa1, which goes with z^(N−1).")
def _(poles, m, errors):
    return poles[m] * pole_shift.oracle(poles, m, errors)


@pole_shift.slip(
    "The product is of the differences themselves, with their signs and angles, not of their sizes."
)
def _(poles, m, errors):
    return -np.polyval(errors, poles[m]) / np.prod(np.abs(poles[m] - np.delete(poles, m)))


@pole_shift.slip("That is where the pole ends up. Return only the change.")
def _(poles, m, errors):
    return poles[m] + pole_shift.oracle(poles, m, errors)


@pole_shift.slip("That is the size of the change. Keep its sign or direction too.")
def _(poles, m, errors):
    return abs(pole_shift.oracle(poles, m, errors))


def gaps(poles, m):
    return poles[m] - np.delete(poles, m)


def shift_with(above=lambda pole, errors: np.polyval(errors, pole), below=np.prod):
    @np.errstate(divide="ignore")  # a lone pole has no differences to add
    def answer(poles, m, errors):
        return -above(poles[m], errors) / below(gaps(poles, m))

    return answer


for text, wrong in {
    "The formula has a minus sign in front.": lambda poles, m, errors: -pole_shift.oracle(poles, m, errors),
    "Your differences are the wrong way round. Each is this pole minus another.": (
        shift_with(below=lambda differences: np.prod(-differences))
    ),
    "The differences are added, but they must be multiplied.": shift_with(below=np.sum),
    "The product of the differences is missing from the denominator.": shift_with(
        below=lambda differences: 1
    ),
    "You multiply by the differences, but they belong in the denominator.": (
        shift_with(below=lambda differences: 1 / np.prod(differences))
    ),
    "Only the last difference is in your denominator. Multiply them all.": (
        shift_with(below=lambda differences: np.prod(differences[-1:]))
    ),
    "Each error must be weighted by a power of the pole before you add them.": (
        shift_with(lambda pole, errors: errors.sum())
    ),
    "Every power is one too low. The last error, ΔaN, goes with z^0.": (
        shift_with(lambda pole, errors: np.polyval(errors, pole) / pole)
    ),
    "Your powers are i, but Δai goes with the power N − i.": (
        shift_with(lambda pole, errors: pole * np.polyval(errors[::-1], pole))
    ),
    "Only the last error is counted. Each term must be added to the total.": shift_with(
        lambda pole, errors: errors[-1]
    ),
    "The powers of the pole have been conjugated, as np.vdot does.": (
        shift_with(lambda pole, errors: np.polyval(errors, np.conj(pole)))
    ),
    "Only errors[m] is used. m picks the pole, and every coefficient's error moves that pole.": (
        lambda poles, m, errors: pole_shift.oracle(poles, m, errors * (np.arange(len(errors)) == m))
    ),
    "You use poles[m − 1], but m counts from 0.": lambda poles, m, errors: pole_shift.oracle(
        poles, m - 1, errors
    ),
    "The numerator takes powers of all the poles. They must all be powers of poles[m].": (
        lambda poles, m, errors: -errors @ poles ** np.arange(len(poles))[::-1] / np.prod(gaps(poles, m))
    ),
    "Those are the separate shifts from each coefficient. Add them up.": (
        lambda poles, m, errors: -errors * poles[m] ** np.arange(len(poles))[::-1] / np.prod(gaps(poles, m))
    ),
}.items():
    pole_shift.slip(text)(wrong)

pole_shift.hints(
    "The formula gives the shift for a change in one coefficient. How do small shifts from several changes combine? "
    "Which part of the formula is the same for all of them?",
    r"Multiply each $\Delta a_i$ by its derivative, and add. The denominator is worked out once, from every pole but "
    "`poles[m]`. Mind that $i$ counts from 1, so `errors[0]` belongs to $i = 1$.",
    r"For poles 0.9 and 0.8 and `m = 1`, the denominator is $0.8 - 0.9 = -0.1$. With $N = 2$, the error $\Delta a_1$ "
    r"contributes $-0.8^1\,\Delta a_1/(-0.1) = 8\,\Delta a_1$. What does $\Delta a_2$ contribute?",
)
