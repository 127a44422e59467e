"""Chapter 10's algorithms live in its notebooks. Here they meet worked values, closed forms and SciPy."""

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
    return run("stft")


@pytest.fixture(scope="module")
def sharper():
    return run("sharper_stft")


def readout(explorer, **setting):
    return frame(explorer, **setting).readouts[0]


def test_a_spectrogram_has_true_axes_and_levels(plain):
    t = np.arange(8000) / 8000
    blip = np.cos(2 * np.pi * 1500 * t) * np.exp(-(((t - 0.4) / 0.2) ** 2))
    (image,) = plain.spectrogram("", blip, plain.stft).marks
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
    assert f"{low:.3f} and {high:.3f}" in readout(plain.overlap, shape=shape, R=32)


@pytest.mark.parametrize(("shape", "hop", "total"), [("hann", 16, 1.5), ("sine", 32, 1)])
def test_squared_windows_add_to_a_constant(plain, shape, hop, total):
    assert f"{total:.3f} and {total:.3f}" in readout(plain.overlap, shape=shape, R=hop, weighted=True)


@pytest.mark.parametrize(
    ("shape", "fs", "kept"), [((1,), 44_100, 4000), ((48_000 * 20, 2), 48_000, 24_000), ((9,), 2, 24_000)]
)
def test_any_recording_is_cut_or_padded_to_a_workable_length(plain, shape, fs, kept):
    cells = nbformat.read(catalog.notebooks()["stft"], as_version=4).cells
    (cell,) = [cell for cell in cells if "mine.recording" in cell.source]
    names = vars(plain) | {"mine": plain.upload(np.zeros(shape), fs)}
    exec(cell.source, names)
    _, rebuilt = names["your_sound"].frame_at({"N": 2048, "floor": -80}).sounds
    assert rebuilt.samples().tolist() == [0] * kept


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
    picture = sharper.mosaics["Both ways"]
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


def test_the_lpft_of_example_10_16(sharper):
    assert "rising 17.6" in readout(sharper.lpft, beta=0)
    assert "rising 32.0" in readout(sharper.lpft, beta=0.01)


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


def test_capon_and_music_in_example_10_20(sharper):
    n = np.arange(121, 151)
    x = np.exp(1.05j * n) + np.exp(0.95j * n)
    capon, music = sharper.capon_and_music(x, 2 * np.pi * np.arange(1024) / 2048)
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
