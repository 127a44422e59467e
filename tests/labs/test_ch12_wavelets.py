"""Chapter 12's algorithms live in its notebooks: worked values and identities, tested on the labs' own cells."""

import numpy as np
import pytest
import pywt
from pytest import approx
from scipy import linalg, optimize, signal

from dsplab.exercises.judge import check
from tests.support import exercise, run, taught

OMEGA0 = 5.33645
ROOT2, ROOT3, ROOT7 = np.sqrt([2, 3, 7])
HAAR = np.ones(2) / ROOT2
D4 = np.array([1 + ROOT3, 3 + ROOT3, 3 - ROOT3, 1 - ROOT3]) / (4 * ROOT2)
COIFLET = np.array([1 - ROOT7, 5 + ROOT7, 14 + 2 * ROOT7, 14 - 2 * ROOT7, 1 - ROOT7, ROOT7 - 3]) * ROOT2 / 32
MOMENTS = {"haar": 1, "db2": 2, "db3": 3, "coif1": 2}
each_wavelet = pytest.mark.parametrize("name", MOMENTS)


def lowpass(name):
    return np.array(pywt.Wavelet(name).rec_lo)


@pytest.fixture(scope="module")
def morlet():
    return taught("cwt")


@pytest.fixture(scope="module")
def banks():
    return taught("filter_banks")


def test_a_tone_reads_the_root_of_its_scale_and_peaks_beyond_it(morlet):
    tone, scales = np.exp(0.2j * np.arange(600)), np.arange(26.5, 27.5, 0.01)
    assert abs(morlet.cwt(tone, OMEGA0 / 0.2)[0, 300]) == approx(5.1655, abs=1e-4)
    assert scales[np.abs(morlet.cwt(tone, scales)[:, 300]).argmax()] == approx(27.14)


@pytest.mark.parametrize("a", [4, 9.5, 40])
def test_the_transform_is_its_defining_sum_right_to_the_ends(morlet, rng, a):
    x, n = rng.normal(size=100), np.arange(100)
    u = (n - n[:, None]) / a
    wavelets = np.exp(-(u**2) / 2 + 1j * OMEGA0 * u) / np.sqrt(2 * np.pi * a)
    assert morlet.cwt(x, a)[0] == approx(wavelets.conj() @ x, abs=1e-5)


def test_pywavelets_draws_nearly_the_same_scalogram(morlet):
    x, scales = pywt.data.ecg().astype(float), [16, 32, 64]
    ours, theirs = np.abs(morlet.cwt(x, scales)), np.abs(pywt.cwt(x, scales, "cmor2.0-0.8493218")[0])
    assert np.abs(ours - theirs).max() < 0.03 * ours.max()


@pytest.mark.parametrize("frequency", [20, 80, 250])
def test_both_pictures_put_a_cosine_at_its_frequency_and_amplitude(morlet, frequency):
    x, f = 3 * np.cos(2 * np.pi * frequency * np.arange(600) / 1000), frequency * np.array([0.9, 1, 1.1])
    for picture in (morlet.wavelet_amplitude(x, f, 1000), morlet.gaussian_stft(x, f, 1000, 0.04, hop=3)):
        middle = picture[:, picture.shape[1] // 2]
        assert middle.argmax() == 1 and middle[1] == approx(3, rel=0.01)


def test_both_pictures_put_a_click_at_its_time(morlet):
    x, f = signal.unit_impulse(300, 120), np.array([40, 160])
    assert list(morlet.wavelet_amplitude(x, f, 1000).argmax(axis=1)) == [120, 120]
    assert list(morlet.gaussian_stft(x, f, 1000, 0.01, hop=3).argmax(axis=1)) == [40, 40]


def test_the_s_transform_is_a_morlet_transform_with_its_phase_held_still(morlet, rng):
    stockwell, n, x = exercise("cwt", "stockwell").oracle, np.arange(200), rng.normal(size=200)
    assert stockwell(3 * np.exp(0.5j * n), 0.5)[100] == approx(3)
    a = 2 * np.pi / 0.5
    assert stockwell(x, 0.5) == approx(morlet.cwt(x, a, 2 * np.pi)[0] * np.exp(-0.5j * n) / a**0.5, abs=1e-6)


def test_the_s_transform_by_fft_is_the_sum_over_a_repeating_record(morlet, rng):
    stockwell, x = exercise("cwt", "stockwell").oracle, rng.normal(size=64)
    for k, row in zip([6, 13], morlet.s_transform(x, [6, 13]), strict=True):
        assert row == approx(stockwell(np.tile(x, 3), 2 * np.pi * k / 64)[64:128], abs=1e-6)


def test_merging_by_the_plain_sum_of_the_bands_is_refused():
    def merge(rows, bands):
        with np.errstate(all="ignore"):
            return np.fft.irfft(np.fft.rfft(rows).sum(axis=0) / bands.sum(axis=0))

    assert check(exercise("cwt", "merge"), merge).status == "not yet"


@pytest.mark.parametrize("sigma", [0.015, 0.025, 0.035, 0.045, 0.06])
def test_no_fixed_window_tracks_the_chirp(morlet, sigma):
    def track(x):
        f = np.geomspace(8, 200, 160)
        peaks = f[morlet.gaussian_stft(x, f, 1000, sigma, hop=5).argmax(axis=0)]
        return np.interp(np.arange(len(x)), np.arange(0, len(x), 5), peaks)

    assert "median error" in check(exercise("cwt", "track"), track).reason


@pytest.mark.parametrize(("omega0", "rows"), [(OMEGA0, 60), (2 * np.pi, 90), (8, 160)])
def test_the_chirp_is_tracked_by_amplitudes_but_not_by_the_bare_transform(morlet, omega0, rows):
    f, track = np.geomspace(5, 300, rows), exercise("cwt", "track")

    def by_amplitude(x):
        return f[morlet.wavelet_amplitude(x, f, 1000, omega0).argmax(axis=0)]

    def by_magnitude(x):
        return f[np.abs(morlet.cwt(x, omega0 * 1000 / (2 * np.pi * f), omega0)).argmax(axis=0)]

    assert check(track, by_amplitude).status == "passed"
    assert check(track, by_magnitude).status == "not yet"


def test_octave_bands_have_squares_that_sum_to_one(morlet, rng):
    assert morlet.meyer(np.array([0.25, 0.5, 1])) == approx([0.070557, 0.5, 1], abs=1e-6)
    f, x = np.linspace(0, 8, 65), rng.normal(size=128)
    for ramp in (np.round, lambda u: u, morlet.meyer):
        bands = morlet.octave_bands(f, 7, ramp)
        assert np.sum(bands**2, axis=0) == approx(np.ones(65))
        assert np.diag(bands[:, [64, 32, 16, 8, 4, 2, 0]]) == approx(np.ones(7))
    assert exercise("cwt", "merge").oracle(np.fft.irfft(bands * np.fft.rfft(x)), bands) == approx(x)


@each_wavelet
def test_a_stage_agrees_with_pywavelets_and_is_undone_exactly(banks, rng, name):
    h, x = lowpass(name), rng.normal(size=32)
    L, H = banks.analyse(x, h)
    assert np.array([L, H]) == approx(np.array(pywt.dwt(np.roll(x, 1 - len(h) // 2), name, "periodization")))
    assert exercise("filter_banks", "synthesise").oracle(L, H, h) == approx(x)
    T = banks.stage_matrix(h, 8)
    assert approx(np.eye(8)) == T.T @ T


@each_wavelet
def test_the_signal_passes_and_the_aliases_cancel(banks, name):
    GL, GH = np.fft.fft([lowpass(name), banks.highpass(lowpass(name))], 16)
    assert np.abs(GL) ** 2 + np.abs(GH) ** 2 == approx(np.full(16, 2))
    assert np.roll(GL, 8).conj() * GL + np.roll(GH, 8).conj() * GH == approx(np.zeros(16))


@each_wavelet
def test_vanishing_moments(banks, name):
    g = banks.highpass(lowpass(name))
    vanishes = [abs(np.arange(len(g)) ** power @ g) < 1e-9 for power in range(4)]
    assert vanishes.index(False) == MOMENTS[name]


def test_haar_through_four_stages(banks):
    L = np.array([1, 1, 2, 0, 2, 2, 0, 0, 2, 2, 2, 2, 0, 0, 0, 0])
    for expected in ([0, ROOT2, 0, 0, 0, 0, 0, 0], [0, 2, 0, 0], [0, 2 * ROOT2], [0]):
        L, H = banks.analyse(L, HAAR)
        assert approx(expected) == H
    assert approx([4]) == L
    by_hand = exercise("filter_banks", "haar_by_hand").oracle()
    assert by_hand == approx(np.hstack(pywt.wavedec([5, 1, 2, 4], "haar")))


def test_d4_by_angle_and_by_factorisation(banks):
    assert banks.four_taps(np.radians(75)) == approx(D4)
    assert banks.four_taps(np.radians(45)) == approx([*HAAR, 0, 0])
    assert banks.four_taps(np.radians(195)) == approx(D4[::-1])
    h = banks.daubechies(2)
    assert h == approx(D4)
    assert 16 * np.correlate(h, h, "full") == approx([-1, 0, 9, 16, 9, 0, -1])


def test_every_angle_reconstructs(banks, rng):
    for angle in rng.uniform(0, 2 * np.pi, 10):
        T = banks.stage_matrix(banks.four_taps(angle), 8)
        assert np.abs(T.T @ T - np.eye(8)).max() < 1e-12


def test_longer_filters(banks):
    assert banks.daubechies(3) == approx([0.3327, 0.8069, 0.4599, -0.1350, -0.0854, 0.0352], abs=1e-4)
    for p in range(1, 9):
        assert banks.daubechies(p) == approx(lowpass(f"db{p}"))
    assert lowpass("coif1") == approx(COIFLET)
    assert optimize.root(banks.coiflet_equations, signal.unit_impulse(6, 2)).x == approx(COIFLET)
    assert np.arange(-2, 4) @ lowpass("coif1") == approx(0)


def test_d4_sees_only_the_corners_of_a_triangle(banks):
    L, H = banks.analyse(64 - np.abs(np.arange(128) - 64), D4)
    assert list(2 * np.flatnonzero(np.abs(H) > 1e-9)) == [62, 126]
    assert H[[31, 63]] == approx([0.9659, -0.9659], abs=1e-4)
    assert L[:31] == approx(ROOT2 * np.arange(0, 62, 2) + 0.8966, abs=1e-4)


def test_d4_of_an_impulse_through_three_stages(banks):
    L = signal.unit_impulse(16, 7)
    for expected in ([0, 0, -0.4830, -0.2241, 0, 0, 0, 0], [-0.5123, -0.1708, 0, 0], [-0.1251, -0.4226]):
        L, H = banks.analyse(L, D4)
        assert approx(expected, abs=1e-4) == H
    assert approx([0.4668, -0.1132], abs=1e-4) == L
    rebuilt = exercise("filter_banks", "synthesise").oracle(L, H, D4)
    assert rebuilt == approx([-0.1373, 0.6373, 0, 0], abs=1e-4)


@pytest.mark.parametrize(("stages", "length"), [(2, 10), (3, 22), (4, 46)])
def test_the_cascade_is_pywavelets_and_its_scales_are_orthogonal(banks, stages, length):
    g = banks.highpass(D4)
    phi, psi, _ = pywt.Wavelet("db2").wavefun(level=stages)
    assert banks.cascade(D4, D4, stages) == approx(phi[1 : length + 1])
    assert banks.cascade(g, D4, stages) == approx(psi[1 : length + 1])
    assert np.abs(np.correlate(banks.cascade(g, D4, stages), g, "full")[1::2]).max() < 1e-12


def test_haar_packets_are_a_walsh_hadamard_transform(rng):
    x = rng.normal(size=16)
    expected = linalg.hadamard(4)[[0, 2, 3, 1]] / 2 @ x.reshape(4, 4).T
    assert exercise("filter_banks", "packets").oracle(x, HAAR, 2) == approx(expected)


def test_packets_come_in_order_of_frequency():
    for band in range(8):
        tone = np.cos(np.pi * (band + 0.5) / 8 * np.arange(256) + 0.3)
        bands = exercise("filter_banks", "packets").oracle(tone, lowpass("db8"), 3)
        assert np.sum(bands**2, axis=1).argmax() == band


def test_the_hum_wavelet_is_centred_on_50_hz_and_passes_a_hundredth_of_60(morlet):
    omega0, scale = exercise("cwt", "hum_wavelet").oracle()
    tones = np.exp(2j * np.pi * np.outer([50, 60], np.arange(1000)) / 1000)
    gains = [abs(morlet.cwt(tone, scale, omega0)[0, 500]) / scale**0.5 for tone in tones]
    assert gains == approx([1, 0.01], rel=1e-3)


def test_a_tone_droops_in_the_cone_and_reads_nearly_true_outside_it(morlet):
    scales = np.array([20.0])
    W = morlet.cwt(3 * np.cos(OMEGA0 / 20 * np.arange(200)), scales)
    share = 2 * np.abs(W[0]) / 20**0.5 / 3
    assert share[0] == approx(0.5, abs=0.06) and share[28] == approx(0.92, abs=0.02)
    assert share.mean() < 0.93
    assert exercise("cwt", "safe_amplitudes").oracle(W, scales) == approx([3], rel=0.015)


def test_the_two_largest_haar_coefficients_rebuild_the_answer():
    levels = pywt.wavedec([9, 7, 1, 7], "haar")
    second = np.sort(np.abs(np.hstack(levels)))[-2]
    rebuilt = pywt.waverec([level * (np.abs(level) >= second) for level in levels], "haar")
    assert exercise("filter_banks", "two_kept").oracle() == approx(rebuilt)


def test_a_bank_that_passes_nine_tenths_of_the_tone_leaves_the_stray_alias(banks):
    def equations(h):
        """The coiflet's, with the last one replaced by a power gain at the tone."""
        return [*banks.coiflet_equations(h)[:5], abs(signal.freqz(h, worN=[0.3 * np.pi])[1][0]) ** 2 - 1.8]

    T = banks.stage_matrix(optimize.root(equations, (lowpass("db3") + np.pad(D4, (0, 2))) / 2).x, 20)
    assert approx(np.eye(20), abs=1e-8) == T.T @ T
    amplitudes = np.abs(np.fft.rfft(T[:10].T @ T[:10] @ np.cos(0.3 * np.pi * np.arange(20)))) / 10
    assert amplitudes[3] == approx(0.9)
    alias = amplitudes.argsort()[-2]
    assert exercise("filter_banks", "stray_alias").oracle() == approx((alias / 10, amplitudes[alias]))


def test_the_details_of_the_parabola_are_all_the_same(banks):
    details = banks.analyse(np.polyval([5, -4, 9], np.arange(16)), D4)[1][:-1]
    assert details == approx(np.full(7, exercise("filter_banks", "parabola_detail").oracle()))


def test_the_worked_synthesis(banks):
    L, H = banks.analyse(np.array([3, -1, 0, -2, 3, 1]), np.array([1, 1, 1, -1]) / 2)
    assert np.array([L, H]) == approx(np.array([[2, 0, 4], [0, 2, 0]]))


def test_thresholding_barely_beats_a_butterworth_filter_until_it_is_spun():
    lab = run("filter_banks")
    versions = [np.roll(lab.shrink(np.roll(lab.noisy, shift), "db2", 60), -shift) for shift in range(32)]
    filtered = lab.lowpass(lab.noisy, 2, 0.2)
    gains = [lab.improvement(y, lab.ecg) for y in (filtered, versions[0], np.mean(versions, axis=0))]
    assert gains == approx([6.4, 6.8, 9.9], abs=0.05)
    assert filtered[518] < versions[0][518] - 25 < lab.ecg[518]


@pytest.mark.parametrize(("order", "cutoff"), [(1, 0.22), (2, 0.17), (2, 0.2), (4, 0.21)])
def test_a_butterworth_filter_misses_the_goal(banks, order, cutoff):
    verdict = check(exercise("filter_banks", "denoise"), lambda x: banks.lowpass(x, order, cutoff))
    assert "the goal is 8 dB" in verdict.reason


def test_the_goals_can_be_reached_with_the_labs_own_functions(morlet, banks):
    def track(x):
        f = np.geomspace(8, 200, 120)
        return f[morlet.wavelet_amplitude(x, f, 1000).argmax(axis=0)]

    def denoise(x):
        sigma = np.median(np.abs(banks.analyse(x, D4)[1])) / 0.6745
        return np.mean(
            [np.roll(banks.shrink(np.roll(x, s), "db3", 3 * sigma), -s) for s in range(16)], axis=0
        )

    assert check(exercise("cwt", "track"), track).status == "passed"
    assert check(exercise("filter_banks", "denoise"), denoise).status == "passed"
