"""Every problem's answer by another road: numerical integration, simulation or SciPy, never the problem's own formula."""

import math

import numpy as np
import pywt
from scipy import optimize, signal, stats

PI = np.pi


def floats(*numbers):
    return [float(each) for each in numbers]


def impulse(b, a, size):
    return signal.lfilter(floats(*b), floats(*a), np.eye(1, size)[0])


def response(b, a, w):
    return signal.freqz(floats(*b), floats(*a), worN=np.atleast_1d(w))[1]


def first_repeat(x):
    return next(N for N in range(1, len(x) // 2) if np.allclose(x[N:], x[:-N]))


def midpoints(end, count):
    return (np.arange(count) + 0.5) * end / count


def tone_in(y, angles):
    """The constant, and the amplitude and phase of cos(angles), by a fit."""
    c, re, im = np.linalg.lstsq(np.c_[np.ones(len(y)), np.cos(angles), -np.sin(angles)], y, rcond=None)[0]
    return c, np.hypot(re, im), np.arctan2(im, re)


# Chapter 1


def period_and_mean_square(m, k, d, C, A, B):
    t = np.arange(1600) / (8 * d)
    x = C + A * np.cos(2 * PI * t * d / m) + B * np.sin(2 * PI * t * d / k)
    N = first_repeat(x)
    return t[N], np.mean(x[:N] ** 2)


def box_meets_ramp(A, T, S, early, late):
    tau = midpoints(20, 200)
    return tuple(0.1 * np.sum(tau * (tau < S) * A * (t - tau > 0) * (t - tau < T)) for t in (early, S + late))


def pulse_train_harmonic(high, low, parts, width, k):
    t = midpoints(parts, 2400)
    x = np.where(t < width, high, low)
    X = np.mean(x * np.exp(-2j * PI * k * t / parts))
    return x.mean(), abs(X), np.angle(X)


def steady_output(sides, K, C, A):
    at_0, H = signal.freqs([K], [1, sides[0]], [0, sides[1]])[1]
    return C * at_0.real, A * abs(H), np.angle(H)


def squeezed_and_shifted(A, a, shift, speed, omega):
    t, step = np.linspace(-6, 6, 24_001, retstep=True)
    X = step * np.sum(A * np.exp(-a * abs(speed * t - shift) - 1j * omega * t))
    return abs(X), np.angle(X)


def overlapping_sidebands(A, W, carrier):
    t = np.arange(-20_000, 20_000) / 32
    x = A * W * np.sinc(W * t) * np.cos(carrier * PI * t)
    X = np.abs(np.fft.rfft(x * np.hanning(len(x)))) / 32
    return X[0], 2 * PI * np.fft.rfftfreq(len(x), 1 / 32)[X > A / 5].max(), x @ x / 32


def which_side(A, B, p, q):
    residues, poles, _ = signal.residue([A - B, -A * q - B * p], [1, p - q, -p * q])
    left, right = np.argsort(poles)
    return residues[left], poles[left], -residues[right], poles[right]


def switched_on(K, A, B, p, q):
    system = signal.StateSpace([[0, 1.0], [-p * q, -p - q]], [[0], [1]], [[1, 0]], [[0]])
    t = np.linspace(0, 3, 7)
    y = signal.lsim(system, np.full(7, K * p * q), t, X0=floats(K + A + B, -p * A - q * B))[1]
    return tuple(np.linalg.lstsq(np.exp(np.outer(t, [0, -p, -q])), y, rcond=None)[0])


def butterworth_for_a_scheme(edge, ratio, loss, depth):
    return signal.buttord(edge, edge * ratio, loss, depth, analog=True)


def beating_pair(A, B, low, gap):
    t = np.arange(12_000) / 120_000
    z = signal.hilbert(A * np.cos(2 * PI * low * t) + B * np.cos(2 * PI * (low + gap) * t))
    hertz = np.fft.ifft(np.fft.fft(z) * np.fft.fftfreq(len(t), t[1])) / z
    return abs(z).min(), hertz[abs(z).argmax()].real - low, hertz[abs(z).argmin()].real - low


# Chapter 2


def flip_and_thin(left, middle, right, k):
    return list(np.interp(k - 2 * np.arange(-1, 3), np.arange(-3, 4), [*left, middle, *right], 0, 0))


def three_periods(a, b, c, d):
    n = np.arange(620)
    one, two = np.cos(a / b * PI * n), np.sin(c / d * PI * n)
    return first_repeat(one), first_repeat(two), first_repeat(one + two)


def even_and_odd_energy(left, right):
    X = np.fft.fft(np.fft.ifftshift([*left, *right]))
    return np.fft.ifft(1j * X.imag)[2].real, np.mean(X.real**2), np.mean(X.imag**2)


def flip_and_slide(head, tail, h, x_start, h_start):
    y = signal.lfilter(
        np.r_[np.zeros(10 + h_start), h], 1, np.r_[np.zeros(10 + x_start), head, tail, np.zeros(20)]
    )
    start = np.flatnonzero(y)[0]
    return start - 20, list(y[start : start + 6])


def from_a_step_test(h, x):
    return list(signal.lfilter(np.diff([0.0, *x, 0]), 1, np.cumsum([*h, 0, 0])))


def worst_case_output(A, size, B):
    step, swing = (signal.lfilter([A], [1, float(size)], sign ** np.arange(200)) for sign in (1, -1))
    return step[2], B * step[-1], B * abs(swing).max()


def three_tones_through(h, C, A, D):
    n = np.arange(12)
    y = signal.lfilter(h, 1, C + A * np.cos(PI * n / 2) + D * (-1) ** n)[4:]
    return *tone_in(y, PI * n[4:] / 2), np.mean(y * (-1) ** n[4:])


def spectrum_without_a_transform(left, right, start):
    w = 2 * PI * np.arange(32) / 32
    X = response([*left, *right], [1], w) * np.exp(-1j * w * start)
    return X[0], X[16], 2 * PI * X.mean(), 2 * PI * np.mean(abs(X) ** 2)


def folded_phase(fs, turns, heard, degrees):
    f = turns * fs - heard
    X = np.fft.rfft(np.cos(2 * PI * f * np.arange(fs) / fs + np.radians(degrees)))
    return abs(X).argmax(), np.angle(X[abs(X).argmax()], deg=True), 2 * f


def square_sample_filter(A, a, b, fs, share, sign):
    x = (A * np.cos(PI * fs * (1 + sign * float(share)) * np.arange(fs) / fs)) ** 2
    Y = np.fft.rfft(a * np.roll(x, -1) + b * x + a * np.roll(x, 1)) / fs
    g = 1 + abs(Y[1:]).argmax()
    return Y[0], 2 * Y[g], g


# Chapter 3


def four_point_dft(even, odd):
    return list(np.fft.fft([even[0], odd[0], even[1], odd[1]]))


def read_one_bin(N, fs, k, A, degrees):
    X = np.zeros(N, complex)
    X[N - k] = A * N / 2 * np.exp(-1j * np.radians(degrees))
    x = 2 * np.fft.ifft(X).real
    f = np.fft.rfftfreq(N, 1 / fs)[abs(np.fft.rfft(x)).argmax()]
    _, size, phase = tone_in(x, 2 * PI * f * np.arange(N) / fs)
    return f, size, np.degrees(phase)


def half_a_spectrum(zero, one, two, three):
    x = np.fft.irfft([zero, one, two, three])
    assert np.isclose(np.fft.fft(x)[4], two.conjugate())
    return np.fft.fft(x)[2], x[0], x @ x


def too_short_a_dft(head, tail, h):
    def through(N):
        return np.fft.ifft(np.fft.fft([*head, *tail], N) * np.fft.fft(h, N))

    return list(through(4)), next(
        N for N in range(4, 9) if np.allclose(np.pad(through(N), (0, 16 - N)), through(16))
    )


def shift_then_alternate(low, high, m):
    return list(np.fft.fft((-1) ** np.arange(4) * np.roll(np.fft.ifft([*low, *high]), m)))


def last_butterfly(E, odd, k):
    x = np.zeros(8)
    x[::2], x[1::2] = (np.fft.irfft([1, each if k == 1 else np.conj(each), 2]) for each in (E, 2**0.5 * odd))
    return tuple(np.fft.fft(x)[[k, k + 4, 4 - k]])


def overlap_save_budget(taps, bits, thousands):
    good = len(np.convolve(np.ones(2**bits), np.ones(taps), "valid"))
    return good, len(range(0, 1000 * thousands, good)), (2 * sum([2**bits // 2] * bits) + 2**bits) / good


def length_and_padding(fs, f, gap, grid):
    lobe = abs(np.fft.rfft(signal.get_window("hann", 64), 64 * 16))
    half_width = np.argmax(np.diff(lobe) > 0) / 16
    size = next(2**bits for bits in range(30) if fs / 2**bits <= grid)
    return 2 * half_width * fs / gap, size, abs(np.fft.rfftfreq(size, 1 / fs) - f).argmin()


def between_two_bins(N, k, lower, upper):
    def bins(d):
        return abs(np.fft.fft(np.exp(2j * PI * (k + d) * np.arange(N) / N))[k : k + 2])

    d = optimize.brentq(lambda d: bins(d) @ [upper, -lower], 0.01, 0.99)
    return d, lower / bins(d)[0]


def keep_two_coefficients(left, right):
    x = np.array([*left, *right], float)
    c = np.concatenate(pywt.wavedec(x, "haar"))
    c[np.argsort(abs(c))[:2]] = 0
    y = pywt.waverec([c[:1], c[1:2], c[2:]], "haar")
    return list(y), np.sum((x - y) ** 2)


# Chapter 4


def ring_of_convergence(A, B, a, b):
    n = np.arange(200)
    return *sorted(abs(np.roots(floats(1, -a - b, a * b)))), np.sum(
        A * float(a) ** n + B * float(b) ** (-n - 1)
    )


def ramp_times_decay(A, B, a):
    x = (A * np.arange(300) + B) * float(a) ** np.arange(300)
    return *np.convolve(x, np.poly(floats(a, a)))[:2], x.sum()


def first_four_samples(b0, b1, a1, a2):
    return list(impulse([b0, b1], [1, a1, a2], 4))


def improper_fraction(C, A, B, p, q):
    r, poles, (k,) = signal.residuez(
        floats(C + A + B, -C * (p + q) - A * q - B * p, C * p * q), floats(1, -p - q, p * q)
    )
    low, high = np.argsort(poles)
    return k, r[high], poles[high], r[low], poles[low]


def stable_not_causal(K, p, q):
    return tuple(np.fft.ifft(K / np.fft.fft(np.poly(floats(p, q)), 128))[[-1, 0, 1]])


def gain_by_ruler(x, y, zero, G):
    H = abs(signal.freqz_zpk([float(zero)], [complex(x, y), complex(x, -y)], 1, [0, PI / 2, PI])[1])
    return tuple(G * H[1:] / H[0])


def notch_by_hand(fs, sixths, percent, G):
    zeros = np.exp([2j * PI * sixths / 6, -2j * PI * sixths / 6])
    b, a = signal.zpk2tf(zeros, percent / 100 * zeros, 1)
    return G / abs(response(b, a, 0)[0]), b[1], a[1], a[2]


def recursion_with_a_past(K, A, B, p, q):
    a, n = floats(1, -p - q, p * q), np.arange(6)
    state = signal.lfiltic([1], a, floats(K + A / p + B / q, K + A / p**2 + B / q**2))
    y = signal.lfilter([1], a, np.full(6, K * sum(a)), zi=state)[0]
    return tuple(np.linalg.lstsq(np.array(floats(1, p, q)) ** n[:, None], y, rcond=None)[0])


def tamed_by_feedback(tenths, g, pole):
    def run(K, y, x, steps):
        for _ in range(steps):
            y = tenths / 10 * y + g * (x - K * y)
        return y

    low, high, chosen = (
        optimize.brentq(lambda K, to=to: run(K, 1, 0, 1) - to, -9, 9) for to in (1, -1, float(pole))
    )
    return low, high, run(chosen, 0, 1, 100)


def name_the_system(A, B, a, p):
    x = float(a) ** np.arange(3)
    y = A * x + B * float(p) ** np.arange(3)
    c, b0, b1 = np.linalg.solve(np.c_[np.r_[0, y[:2]], x, np.r_[0, x[:2]]], y)
    return c, b0, b1, signal.lfilter([b0, b1], [1, -c], np.ones(200))[-1]


# Chapter 5


def chebyshev_or_butterworth(N, epsilon, ratio):
    ripple = 10 * np.log10(1 + epsilon**2)
    designs = signal.cheby1(N, ripple, 1, analog=True), signal.butter(N, epsilon ** (-1 / N), analog=True)
    chebyshev, butterworth = (-20 * np.log10(abs(signal.freqs(*each, [1, ratio])[1])) for each in designs)
    return butterworth[0], chebyshev[1], butterworth[1]


def sampled_impulse_response(p, q, A, fs):
    b, a, _ = signal.cont2discrete(([A * (q - p)], [1, p + q, p * q]), 1 / fs, "impulse")
    return b[0, 1], a[1], a[2]


def matched_lead(zero, pole, G, fs):
    c, p = (signal.cont2discrete(([1], [1, each]), 1 / fs)[1] for each in (zero, pole))
    return signal.freqs([G, G * zero], [1, pole], [0])[1][0] / response(c, p, 0)[0], -c[1], -p[1]


def backward_steps(tau, G, step):
    (b,), a, _ = signal.cont2discrete(([G], [tau, 1]), step, "backward_diff")
    return -a[1], b[0], signal.lfilter(b, a, np.ones(3))[2]


def bilinear_by_hand(k, b, c, d, e):
    return tuple(map(list, signal.bilinear([b, c], [1, d, e], k / 2)))


def prewarped_design(fs, edge, width, loss, depth):
    z = np.exp(2j * PI * np.array([edge, edge + width]) / fs)
    s = (z - 1) / (z + 1)
    return s[1] / s[0], *signal.buttord(edge, edge + width, loss, depth, fs=fs)


def mirrored_lowpass(K, c, a1, a2, fs):
    b, a = [K / 100, K * c / 200, K / 100], [1, a1 / 10, a2 / 10]
    new_b, new_a = b[0] * np.poly(-np.roots(b)).real, np.poly(-np.roots(a)).real
    assert np.allclose(impulse(new_b, new_a, 9), (-1) ** np.arange(9) * impulse(b, a, 9))
    f = np.arange(9) * fs / 16
    match = abs(abs(response(new_b, new_a, 2 * PI * f / fs)) - abs(response(b, a, PI / 8))).argmin()
    return list(new_b), list(new_a), abs(response(new_b, new_a, PI)[0]), f[match]


def shifted_to_a_band(A, a, thirds, fs):
    n = np.arange(400)
    h = 2 * np.cos(PI * thirds / 3 * n) * A * float(a) ** n
    bottom = np.r_[1, np.linalg.solve([[h[1], h[0]], [h[2], h[1]]], -h[2:4])]
    return list(np.convolve(h, bottom)[:2]), list(bottom), h.sum()


def allpass_delays(p, q, delay):
    a = np.poly(floats(p, q))
    return tuple(signal.group_delay((np.r_[np.zeros(delay), a[::-1]], a), [0, PI / 2, PI])[1])


def same_gain_sooner(inner, outer, scale):
    cepstrum = np.fft.irfft(
        np.log(abs(np.fft.rfft(scale * inner.denominator * np.poly(floats(inner, outer)), 256)))
    )
    h = np.fft.irfft(np.exp(np.fft.rfft(np.r_[cepstrum[0], 2 * cepstrum[1:128]], 256)))[:3]
    return list(h), h[0] ** 2 / (h @ h)


# Chapter 6


def read_the_diagram(b, f1, f2):
    h = impulse(b, [1, -f1, -f2], 400)
    return list(h[:3]), h.sum()


def parallel_to_direct(C, A, B, p, q):
    return tuple(map(list, signal.invresz([A, B], floats(p, q), [C])))


def rounded_poles(percent, degrees, steps):
    pole = percent / 100 * np.exp(1j * np.radians(degrees))
    upper = max(np.roots(np.round(steps * np.poly([pole, pole.conjugate()])) / steps), key=np.imag)
    return abs(upper), np.angle(upper, deg=True)


def crowded_poles_move(low, middle, high, size):
    poles = np.array([low, middle, high]) / 10
    return tuple(1e4 * (np.sort(np.roots(np.poly(poles) + [0, 0, 0, size * 1e-9])) - poles))


def zeros_in_company(top, bottom, thirds, scale):
    tone = np.exp(1j * PI * thirds / 3)
    h = scale * abs(top) * bottom * np.poly([top / bottom, bottom / top, tone, 1 / tone]).real
    return list(h), signal.group_delay((h, 1), [0.3])[1][0]


def windowed_bandpass(fs, low, high, G):
    ideal = signal.firwin(
        5, [low * fs / 24, high * fs / 24], window="boxcar", pass_zero=False, scale=False, fs=fs
    )
    return tuple(G * (ideal * signal.windows.hann(7)[1:-1])[:3])


def three_band_equaliser(low, middle, high):
    h = np.fft.fftshift(np.fft.irfft([low, middle, high]))
    return [h[0] / 2, *h[1:], h[0] / 2]


def best_three_taps(xp, size, W):
    x = np.r_[np.linspace(1, float(xp), 5), np.linspace(-float(size), -1, 5)]
    weight, wanted = np.where(x > 0, 1, W), 1.0 * (x > 0)
    rows = np.c_[weight, weight * x]
    limits = np.c_[np.r_[rows, -rows], -np.ones(20)], np.r_[wanted, -wanted]
    return tuple(optimize.linprog([0, 0, 1], *limits, bounds=(None, None)).x)


def plan_a_resampler(old, new, K):
    fast = math.lcm(old, new)
    L, M = fast // old, fast // new
    products = signal.upfirdn(np.ones(K * L), np.ones(3 * K + 3 * M), L, M)
    return L, M, fast / 2 / max(L, M), products.max() * new


def up_filter_down(x, head, tail):
    return list(signal.upfirdn([*head, *tail], x, 2, 3))


# Chapter 7


def one_wild_reading(level, scatter, wild):
    x = level + np.array([*scatter, wild, 0])
    return x.mean(), np.median(x), stats.median_abs_deviation(x)


def line_through_four(start, y):
    (slope, intercept), (left,), *_ = np.polyfit(start + np.arange(4), y, 1, full=True)
    return intercept, slope, left


def believe_the_alarm(prior, hit, false):
    look = np.array([[100 - false, false], [100 - hit, hit]]) / 100
    joint = np.einsum("t,ta,tb->tab", [1 - prior / 100, prior / 100], look, look)
    return joint[:, 1].sum(), joint[1, 1].sum() / joint[:, 1].sum(), joint[1, 1, 1] / joint[:, 1, 1].sum()


def scaled_and_added(low, width, gain, c):
    x = gain * (low + midpoints(width, 1000))[:, None] - [c, -c]
    return x.mean(), x.var(), np.mean(x**2)


def coloured_by_three_taps(h, variance):
    S = variance * abs(np.fft.rfft(h, 16)) ** 2
    return list(np.fft.irfft(S)[:3]), S[-1]


def dig_out_a_tone(tenths, variance, target):
    def snr(N):
        row = np.exp(-2j * PI * np.arange(N) / N)
        return 10 * np.log10(abs(row @ (tenths / 10 / row)) ** 2 / (variance * np.sum(abs(row) ** 2)))

    N = next(2**bits for bits in range(30) if snr(2**bits) >= target)
    return snr(1), N, snr(N)


def how_many_readings(mean, sigma, n, margin):
    coverage = stats.norm.cdf(1.96) - stats.norm.cdf(-1.96)
    counts = np.arange(1, 60_000)
    return *stats.norm.interval(coverage, mean, sigma / n**0.5), counts[1.96 * sigma / counts**0.5 <= margin][
        0
    ]


def predict_from_two(r0, r1, r2):
    precision = np.linalg.inv([[r0, r1, r2], [r1, r0, r1], [r2, r1, r0]])[0]
    return *(-precision[1:] / precision[0]), 1 / precision[0]


def matched_or_summed(pulse, variance):
    def snr(h):
        return signal.lfilter(h, 1, pulse)[3] ** 2 / (variance * np.sum(np.square(h)))

    gradient = np.array([signal.lfilter(h, 1, pulse)[3] for h in np.eye(4)])
    return list(gradient), snr(gradient), snr(np.ones(4))


def rounding_through_a_pole(bits, V, percent, pole):
    step = np.diff(np.linspace(-V, V, 2**bits + 1))[0]
    ratio = np.mean((V * percent / 100 * np.sin(midpoints(2 * PI, 8))) ** 2) / stats.uniform(0, step).var()
    gains = abs(response([1], [1, -pole], 2 * PI * np.arange(512) / 512)) ** 2
    return 10 * np.log10(ratio), 10 * np.log10(ratio * gains[128] / gains.mean())
