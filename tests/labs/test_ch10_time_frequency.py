"""Chapter 10's algorithms live in its notebooks. Here they meet worked values, closed forms and SciPy."""

import runpy

import nbformat
import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy import signal

from dsplab import catalog
from dsplab.exercises.judge import check
from tests.support import exercise, frame, run


@pytest.fixture(scope="module")
def plain():
    return run("stft", figures=True)


@pytest.fixture(scope="module")
def high():
    return run("high_resolution")


@pytest.fixture(scope="module")
def sharper():
    return run("sharper_stft")


def readout(explorer, **setting):
    return frame(explorer, **setting).readouts[0]


def test_a_spectrogram_has_true_axes_and_levels(plain):
    t = np.arange(8000) / 8000
    blip = np.cos(2 * np.pi * 1500 * t) * np.exp(-(((t - 0.4) / 0.2) ** 2))
    (image,) = plain.picture("", *plain.spectrogram(blip, plain.hann, 64)).marks
    place = np.unravel_index(image.values.argmax(), image.values.shape)
    centre = (np.array(place) + 0.5) / image.values.shape
    assert image.y[0] + centre[0] * np.ptp(image.y) == approx(1500)
    assert image.x[0] + centre[1] * np.ptp(image.x) == approx(0.4)
    assert image.values.max() == approx(0, abs=0.02)


@pytest.mark.parametrize(
    ("shape", "null", "lobe", "low", "high"),
    [
        ("boxcar", 1, -13.3, 2, 2),
        ("bartlett", 2, -26.5, 1, 1),
        ("hann", 2, -31.5, 1, 1),
        ("hamming", 2, -42.7, 1.08, 1.08),
        ("blackman", 3, -58.1, 0.68, 1),
    ],
)
def test_the_window_family(plain, shape, null, lobe, low, high):
    assert f"{null:.1f} bins; highest side lobe {lobe} dB" in readout(plain.family, shape=shape)
    total = plain.shifted_copies(signal.get_window(shape, 64), 32, 200).sum(axis=0)
    assert (total.min(), total.max()) == approx((low, high))


@pytest.mark.parametrize(("shape", "hop", "total"), [("hann", 15, 1.5), ("hann", 20, 1.125), ("sine", 30, 1)])
def test_squared_windows_add_to_a_constant(plain, shape, hop, total):
    assert f"{total:.3f} and {total:.3f}" in readout(plain.overlap, shape=shape, R=hop, weighted=True)


@pytest.mark.parametrize(
    ("shape", "fs", "kept"), [((1,), 44_100, 4000), ((48_000 * 20, 2), 48_000, 24_000), ((9,), 2, 24_000)]
)
def test_any_recording_is_cut_or_padded_to_a_workable_length(plain, shape, fs, kept):
    cells = nbformat.read(catalog.notebooks()["stft"], as_version=4).cells
    (at,) = [index for index, cell in enumerate(cells) if "mine.recording" in cell.source]
    names = vars(plain) | {"mine": plain.upload(np.zeros(shape), fs)}
    exec(f"{cells[at].source}\n{cells[at + 1].source}", names)
    _, rebuilt = names["your_sound"].frame_at({"N": 2048, "floor": -80}).sounds
    assert rebuilt.samples().tolist() == [0] * kept


def test_no_larger_hop_makes_the_squared_blackman_windows_flat():
    w = signal.get_window("blackman", 600) ** 2
    hop = max(R for R in range(1, 601) if 600 % R == 0 and signal.check_COLA(w, 600, 600 - R))
    assert exercise("stft", "blackman_hop").oracle() == approx((hop, w[::hop].sum()))


def test_rebuilding_undoes_the_labs_own_frames(plain):
    w, x = signal.get_window("hamming", 32), plain.speech[1000:1092]
    assert_allclose(exercise("stft", "rebuild").oracle(plain.frame_spectra(x, w, 12), w, 12), x, atol=1e-12)


def test_the_voices_fifth_harmonic_falls_as_the_text_says(plain):
    seconds, hertz, levels = plain.spectrogram(plain.speech, signal.get_window("hann", 512), 32)
    columns = [levels[:, abs(seconds - time).argmin()] for time in (0.6, 0.7)]
    fifths = [hertz[signal.find_peaks(column, height=-45, distance=10)[0][4]] for column in columns]
    assert fifths == approx([1080, 1010], abs=8)


def test_the_width_rule_finds_the_narrowest_ridge():
    """Example 10.2 has 2.507 for this half-duration, from a main lobe twice as wide as Hann's."""
    t, halves = np.arange(-8, 8, 0.02), np.arange(1, 4, 0.02)[:, None]
    frames = np.cos(np.pi * t / (2 * halves)) ** 2 * (abs(t) < halves) * np.exp(1j * t**2)
    power = abs(np.fft.fft(frames)) ** 2
    narrowest = halves[np.argmin(power @ np.fft.fftfreq(len(t)) ** 2 / power.sum(axis=1)), 0]
    # The exercise's chirp climbs 2500 Hz a second, and this one 1/π. Duration goes as 1/√rate.
    duration = exercise("stft", "best_length").oracle() / 8000 * np.sqrt(2500 * np.pi)
    assert duration / 2 == approx(narrowest, rel=0.03)


def test_sliding_reaches_scipys_frame():
    x, frame = np.random.default_rng(0).normal(size=40), np.zeros(8)
    for entering, leaving in zip(x[:20], np.pad(x, (8, 0)), strict=False):
        frame, hann = exercise("stft", "slide").oracle(frame, entering, leaving)
    stft = signal.ShortTimeFFT(signal.get_window("hann", 8), 1, 1, fft_mode="twosided")
    assert_allclose(hann, stft.stft(x, p0=16, p1=17)[:, 0], atol=1e-12)


def test_the_whistle_can_be_erased_with_another_window():
    def unwhistle(x):
        stft = signal.ShortTimeFFT(signal.get_window("blackman", 320), 40, 8000)
        S = stft.stft(x)
        S[abs(stft.f[:, None] - stft.f[abs(S).argmax(axis=0)]) <= 100] = 0
        return stft.istft(S, k1=len(x))

    for seed in range(3):
        assert check(exercise("stft", "unwhistle"), unwhistle, seed).status == "passed"


def test_the_measure_of_example_10_12(sharper):
    x = np.array([2, 2, -1, 1j, 1, -1j, -1, 1, -1, 1, 2, 2, -2j, 2j, 0, -4]) / 4
    unscaled = [sharper.measure(x, [N] * (16 // N)) * N**0.5 for N in (1, 2, 4, 8, 16)]
    assert unscaled == approx([6, 7.414, 12.604, 16.578, 24.801], abs=1e-3)


def test_the_best_tiling_has_one_coefficient_for_each_event(sharper):
    x = sharper.notes_and_clicks
    S = np.concatenate(sharper.tiles(x, sharper.best_widths(x)))
    assert sorted(abs(S[abs(S) > 1e-9])) == approx([32**0.5, 6, 6, 8, 8])


def test_the_best_hybrid_has_one_tile_for_each_event(sharper):
    picture = sharper.both_ways
    assert np.sum(picture > 1e-9) == 6 * 128
    assert picture.sum() / 128 == approx(2 * 8 + 4 * 32**0.5)
    assert picture[[12, 76, 100, 30], [5, 70, 20, 84]] == approx([8, 8, 32**0.5, 32**0.5])


def test_a_hybrid_keeps_the_energy_and_is_no_worse_than_either_cut(sharper):
    x = np.random.default_rng(0).normal(size=(16, 2)) @ [1, 1j]
    picture = sharper.hybrid(x)
    assert np.sum(picture**2) / 16 == approx(np.sum(abs(x) ** 2))
    for y, transform in [(x, np.fft.fft), (np.fft.fft(x, norm="ortho"), np.fft.ifft)]:
        assert picture.sum() / 16 <= sharper.measure(y, sharper.best_widths(y, transform), transform) + 1e-9


def test_every_tile_is_drawn_with_the_same_area(sharper):
    blocks = np.split(np.arange(128), np.cumsum([64, 32, 16, 8, 4, 2, 1]))
    assert set(np.bincount(sharper.mosaic(blocks).ravel())) == {128}


@pytest.mark.parametrize(
    ("name", "fixed", "best"), [("notes and clicks", 85.0, 33.7), ("off the grid", 95.7, 62.5)]
)
def test_the_best_tiling_against_the_best_fixed_width(sharper, name, fixed, best):
    scores = [float(readout(sharper.tiling, name=name, width=2**power).split()[-1]) for power in range(8)]
    assert min(scores) == fixed
    assert readout(sharper.tiling, name=name, width="best").endswith(str(best))


def test_the_count_and_the_least_measure_agree_with_a_list_of_all_tilings(sharper):
    def listed(size):
        return [[w, *rest] for w in (1, 2, 4, 8) if w <= size for rest in listed(size - w)] or [[]]

    x = np.random.default_rng(0).normal(size=(10, 2)) @ [1, 1j] + 2
    assert exercise("sharper_stft", "tiling_count").oracle() == len(listed(10))
    least = min(sharper.measure(x, widths) for widths in listed(10))
    assert exercise("sharper_stft", "least_measure").oracle(x) == approx(least)


def test_the_best_lean_leaves_only_the_cubic_term():
    m = np.arange(-20, 21)
    omega, beta = exercise("sharper_stft", "best_lean").oracle()
    left = np.polyval([-1e-5, 0.004, 0.2, 0], 100 + m) - omega * m - beta * m**2
    assert_allclose(left - left[20], -1e-5 * m**3, atol=1e-10)


def test_each_harmonic_of_the_voice_wants_its_own_rate(sharper):
    rates = np.arange(-2500, 1001, 50)
    levels = np.array([sharper.voice_levels(c) for c in rates])
    best = [rates[levels[:, abs(sharper.hertz - 207 * h) < 80].max(axis=1).argmax()] for h in (3, 6, 12)]
    assert best == [-300, -650, -1350]


def test_three_moments_find_the_rate_unless_the_spectrum_wraps(sharper):
    m = sharper.m
    low, high = (sharper.rate_from_moments(np.exp(1j * (omega * m + 0.0073 * m**2))) for omega in (0.8, 2.8))
    assert low == approx(0.0073, rel=1e-3) and high < 0.005


def test_the_lpft_of_example_10_16(sharper):
    assert "rising 17.6" in readout(sharper.lean, beta=0)
    assert "rising 32.0" in readout(sharper.lean, beta=0.01)


def test_fractional_transforms(sharper):
    t, turn = sharper.t, sharper.turn
    bell = np.exp(-(t**2) / 2)
    assert_allclose(turn(bell, 60), bell, atol=1e-9)
    assert_allclose(turn(np.exp(-(t**2) / 8), 90), 2 * np.exp(-2 * t**2), atol=1e-9)
    chirp = np.exp(-(t**2) / 8 + 0.5j * t**2)  # short enough to stay on the grid at every angle
    assert_allclose(turn(turn(chirp, 50), 70), turn(chirp, 120), atol=1e-9)


def test_the_windowed_fractional_transform_of_a_gaussian_chirp(sharper):
    u, time, sine = sharper.t[:, None], sharper.t[::4], 0.5**0.5
    rate = 1 / 8 + 1 / 32  # of the window's decay and the burst's together
    ridge = np.exp(-((u / sine - time) ** 2) / (4 * rate) - time**2 / 40) / np.sqrt(2 * rate * sine)
    assert_allclose(sharper.turned[135], ridge, atol=1e-5)


def test_the_click_angle_gives_the_tallest_click(sharper):
    angle = exercise("sharper_stft", "click_angle").oracle()
    chirp = np.exp(-(sharper.t**2) / 18 + 1.5j * sharper.t**2)
    assert np.argmax([abs(sharper.turn(chirp, angle + step)[256]) for step in (-1, 0, 1)]) == 1


def test_capon_and_music_in_example_10_20(high):
    n = np.arange(121, 151)
    x = np.exp(1.05j * n) + np.exp(0.95j * n)
    omega = 2 * np.pi * np.arange(1024) / 2048
    capon, music = high.capon(x, omega, rho=1e-4), high.music(x, omega)
    for power in (capon, music):
        assert signal.find_peaks(power, height=power.max() / 10)[0].tolist() == [310, 342]
    assert capon[[310, 342]] == approx([0.174, 0.175], abs=1e-3)


def test_the_chirp_that_judges_a_rescue_is_near_the_true_one():
    rng, n = np.random.default_rng(0), np.arange(256)
    judge = exercise("sharper_stft", "rescue").requirements
    for rate in np.linspace(-0.005, 0.005, 9):
        chirp = np.exp(1j * (rate * n**2 + rng.uniform(-3, 3) * n))
        x = chirp + rng.normal(size=(256, 2)) @ [1, 1j] / np.sqrt(2)
        assert np.mean(abs(judge.__globals__["fitted_chirp"](x) - chirp) ** 2) < 0.03


def test_capons_filter_nulls_the_other_tone_and_lets_through_what_the_spectrum_says(high):
    h = high.capon_filter(high.lengthy, 0.95, rho=0)
    _, gains = signal.freqz(h.conj()[::-1], worN=[0.95, 1.05])
    assert abs(gains) == approx([1, 0], abs=0.02)
    output = np.correlate(high.lengthy, h)
    assert np.mean(abs(output) ** 2) == approx(high.capon(high.lengthy, [0.95], rho=0)[0])


def test_the_two_readings_are_those_of_a_long_record(high):
    x = 2 * np.exp(0.5j * np.pi * np.arange(200_000)) + high.white(200_000, 0, np.random.default_rng(0))
    plain = np.mean(abs(np.correlate(x, np.exp([0, 1j * np.pi / 6]) / 2)) ** 2)
    measured = plain, high.capon(x, [np.pi / 6], N=2)[0]
    assert exercise("high_resolution", "two_readings").oracle() == approx(measured, rel=0.01)


def test_the_count_of_tones_is_the_number_put_in():
    counting = exercise("high_resolution", "count_tones")
    for seed in range(10):
        assert [counting.oracle(*case) for case in counting.cases(seed)] == [0, 1, 2, 3, 5]


def test_least_squares_outlasts_capon_and_music(high):
    for name in ("Capon", "MUSIC"):
        assert high.success_rate(high.methods[name], -40) == 1
        assert high.success_rate(high.methods[name], -20) < 0.5
    assert high.success_rate(high.best_fit, -10) > 0.5


@pytest.mark.parametrize(
    ("level", "parted"), [(-40, [False, True, True, True]), (0, [False, True, False, False])]
)
def test_which_pictures_part_the_duet(high, level, parted):
    def shows_both(panel):
        found = [high.tallest_two(column, high.band) for column in panel.marks[0].values.T[42:59]]
        return np.mean([len(two) == 2 and np.allclose(two, [1, 1.08], atol=0.025) for two in found]) > 0.6

    assert [shows_both(panel) for panel in frame(high.four_pictures, level=level).panels] == parted


def test_the_twins_that_judge_an_answer_are_near_the_true_ones(high):
    rng, m = np.random.default_rng(0), high.m
    fit = runpy.run_path(str(catalog.CHECKS / "high_resolution.py"))["fitted_twins"]
    for rate, phase in zip(np.linspace(-0.006, 0.006, 8), np.arange(8) * np.pi / 4, strict=True):
        x = np.exp(1j * (1.2 * m + rate * m**2)) * (1 + np.exp(1j * (0.06 * m + phase)))
        assert fit(x + high.white(48, -60, rng))[1] == approx([1.2, 1.26], abs=1e-3)


def test_the_twins_can_be_found_with_the_labs_capon(high):
    def twin_frequencies(x):
        trials = [x * np.exp(-1j * beta * high.m**2) for beta in np.linspace(-0.006, 0.006, 241)]
        best = min(trials, key=lambda y: np.linalg.eigvalsh(high.correlation_matrix(y, 16))[-3])
        omega = np.arange(0.4, 2.6, 0.004)
        return high.tallest_two(high.capon(best, omega), omega)

    for seed in range(3):
        assert (
            check(exercise("high_resolution", "twin_frequencies"), twin_frequencies, seed).status == "passed"
        )
