"""The exchange algorithm against linear programming, and the rate changers against SciPy."""

import numpy as np
import pytest
from scipy import optimize, signal

from dsplab.exercises.judge import check
from tests.support import exercise, run, taught


def minimax(basis, wanted, weight):
    """The coefficients and the least worst error, found with no exchange."""
    rows, ones = weight[:, None] * basis, np.ones((len(wanted), 1))
    limits = np.block([[rows, -ones], [-rows, -ones]]), np.r_[weight * wanted, -weight * wanted]
    return optimize.linprog(np.r_[np.zeros(basis.shape[1]), 1], *limits, bounds=(None, None)).x


@pytest.mark.parametrize("L", [2, 5, 10, 17])
def test_the_exchange_traps_the_optimum_and_ends_on_it(L):
    lab = run("equiripple")
    best = minimax(lab.cosines(lab.grid, L), lab.D, lab.W)[-1]
    steps = list(lab.exchange(L))
    deltas = [delta for _, delta, _, _ in steps]
    assert deltas == sorted(deltas) and deltas[-1] == pytest.approx(best, rel=2e-4)
    assert all(np.abs(error).max() >= best * (1 - 1e-6) for *_, error in steps)
    assert exercise("equiripple", "alternations").oracle(steps[-1][3]) >= L + 2


def test_the_filter_designed_by_hand_is_the_optimum():
    w = np.r_[np.linspace(0, np.pi / 3, 50), np.linspace(np.pi / 2, np.pi, 50)]
    best = minimax(taught("equiripple").cosines(w, 1), 1.0 * (w < 1.2), np.ones(100))
    assert check(exercise("equiripple", "three_taps"), tuple(best)).status == "passed"


def test_rate_changers_agree_with_scipy(rng):
    lab = taught("multirate")
    for L, M in [(3, 4), (4, 3), (2, 7), (5, 1), (1, 3)]:
        x, h = rng.normal(size=rng.integers(40, 90)), rng.normal(size=rng.integers(M, 30))
        assert np.allclose(lab.change_rate(x, L, M), signal.resample_poly(x, L, M))
        assert np.allclose(lab.polyphase_decimate(x, h, M), signal.upfirdn(h, x, down=M))


def test_the_answers_on_images_and_noble_identities_hold_on_real_samples(rng):
    held = np.repeat(np.cos(2 * np.pi * 1000 * np.arange(8000) / 8000), 3)
    amplitudes = np.abs(np.fft.rfft(held)) / 12_000
    image = amplitudes.argsort()[-2]
    assert check(exercise("multirate", "strongest_image"), (image, amplitudes[image])).status == "passed"
    x, taps = rng.normal(size=60), exercise("multirate", "one_filter").oracle()
    chain = signal.upfirdn([1, -1], signal.upfirdn([1, 2], x, down=3), down=2)
    assert np.allclose(chain[:10], signal.upfirdn(taps, x, down=6)[:10])
