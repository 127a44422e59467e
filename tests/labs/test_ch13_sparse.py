"""Chapter 13's algorithms live in its notebooks: worked values and exact recovery, tested on the labs' own cells."""

from itertools import combinations

import numpy as np
import pytest
import pywt
from pytest import approx
from scipy import fft

from dsplab import sounds
from dsplab.exercises.judge import check
from tests.support import exercise, run, taught

COINS = np.arange(1, 6) ** np.array([[1], [2]])


def coherence(A):
    return exercise("sparse_sensing", "coherence").oracle(A)


@pytest.fixture(scope="module")
def sensing():
    return taught("sparse_sensing")


@pytest.fixture(scope="module")
def recovery():
    return taught("sparse_recovery")


def test_two_weighings_find_the_false_bag(sensing):
    tried, values, misfit = sensing.direct_search(COINS, np.array([1, 3]), 1)
    assert tried[misfit < 1e-9].tolist() == [[2]]
    assert values[2] == approx([1 / 3])
    assert sensing.spark(COINS) == 3
    assert coherence(COINS) == approx(0.99887, abs=5e-6)


def test_the_twelve_bags_weigh_what_the_exercise_says():
    bag, weight = exercise("sparse_sensing", "false_bag").oracle()
    k = np.arange(1, 13)
    assert np.array([k, k**2]) @ np.where(k == bag, weight, 2) == approx([154.2, 1283.8])


def test_four_samples_find_two_tones(sensing):
    A = sensing.partial_dft(8, range(4))
    assert approx(np.fft.ifft(np.eye(8), axis=0)[:4]) == A
    y = A @ [0, 8, 0, 0, 0, 0, 4, 0]
    assert y == approx([1.5, 0.7071 + 0.2071j, -0.5 + 1j, -0.7071 + 1.2071j], abs=1e-4)
    tried, values, misfit = sensing.direct_search(A, y, 2)
    assert len(tried) == 28
    assert tried[misfit < 1e-9].tolist() == [[1, 6]]
    assert values[misfit.argmin()] == approx([8, 4])


def test_searches_refuse_past_their_limit(sensing, rng):
    assert len(sensing.supports(14, 2, limit=91)) == 91
    with pytest.raises(ValueError, match="523,776 supports; the limit is 50,000"):
        sensing.direct_search(np.ones((4, 1024)), np.ones(4), 2)
    with pytest.raises(ValueError, match="45,545,029,376"):
        sensing.supports(1024, 4)
    with pytest.raises(ValueError, match="the limit is 50,000"):
        sensing.spark(rng.normal(size=(4, 1024)))


@pytest.mark.parametrize(
    ("N", "rows", "spark", "mu", "bound"),
    [
        (8, [0, 1, 2, 3], 5, 0.65328, 0.37796),
        (8, [0, 2, 4, 6], 2, 1, 0.37796),
        (7, [1, 2, 4], 4, 0.47140, 0.47140),
        (13, [0, 1, 3, 9], 5, 0.43301, 0.43301),
        (13, [0, 1, 2, 3], 5, np.sin(4 * np.pi / 13) / (4 * np.sin(np.pi / 13)), 0.43301),
    ],
)
def test_spark_coherence_and_the_welch_bound(sensing, N, rows, spark, mu, bound):
    A = sensing.partial_dft(N, rows)
    assert sensing.spark(A) == spark
    assert [coherence(A), sensing.coherence(A), sensing.overlaps(N, rows).max()] == approx([mu] * 3, abs=5e-6)
    assert sensing.welch_bound(len(rows), N) == approx(bound, abs=5e-6)


def test_coherence_bounds_the_spark_and_obeys_welch(sensing, rng):
    for M in rng.integers(2, 7, 20):
        A = sensing.partial_dft(8, rng.choice(8, M, replace=False))
        assert coherence(A) >= sensing.welch_bound(M, 8) - 1e-12
        assert 1 + 1 / coherence(A) - 1e-9 <= sensing.spark(A) <= M + 1
    assert sensing.spark(np.eye(3)) == np.inf


def test_the_energy_range_is_that_of_the_singular_values(sensing, rng):
    A = sensing.unit_columns(rng.normal(size=(5, 8)) + 1j * rng.normal(size=(5, 8)))
    assert sensing.energy_range(A, 2) == approx((1 - coherence(A), 1 + coherence(A)))
    stretches = [np.linalg.svd(A[:, list(s)], compute_uv=False) for s in combinations(range(8), 4)]
    assert sensing.energy_range(A, 4) == approx((np.min(stretches) ** 2, np.max(stretches) ** 2))
    assert sensing.energy_range(A, 6)[0] == approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("rows", "K", "gain"),
    [([0, 1, 3, 9], 1, 2.7), ([0, 1, 2, 3], 1, 5.3), ([0, 1, 3, 9], 2, 14), ([0, 1, 2, 3], 2, 108)],
)
def test_the_least_energy_bounds_the_error_of_direct_search(sensing, rng, rows, K, gain):
    A = sensing.unit_columns(sensing.partial_dft(13, rows))
    bound = 2 / np.sqrt(sensing.energy_range(A, 2 * K)[0])
    assert bound == approx(gain, rel=0.02)
    for _ in range(20):
        X, Z, noise = np.zeros(13), np.zeros(13, complex), rng.normal(0, 0.2, 4)
        X[rng.choice(13, K, replace=False)] = 1
        tried, values, misfit = sensing.direct_search(A, A @ X + noise, K)
        Z[tried[misfit.argmin()]] = values[misfit.argmin()]
        assert np.linalg.norm(Z - X) <= bound * np.linalg.norm(noise)


@pytest.mark.parametrize(("rows", "limit"), [([0, 1, 2, 3], 0.22), ([0, 1, 3, 9], 0.34)])
def test_the_noise_at_which_one_target_in_ten_is_lost(sensing, rows, limit):
    A = sensing.unit_columns(sensing.partial_dft(13, rows))
    assert sensing.share_found(A, limit - 0.03) > 0.9 > sensing.share_found(A, limit + 0.03)


def test_recovery_is_exact_under_the_coherence_condition(recovery, rng):
    A = np.hstack([np.eye(64), fft.idct(np.eye(64), axis=0, norm="ortho")])
    assert (1 + 1 / coherence(A)) / 2 > 3
    for _ in range(10):
        _, X = recovery.random_problem(64, 128, 3, rng)
        assert recovery.omp(A, A @ X, 3) == approx(X, abs=1e-9)
        assert recovery.omp(A, A @ X, 6) == approx(X, abs=1e-9)
        assert recovery.basis_pursuit(A, A @ X) == approx(X, abs=1e-7)
        assert recovery.bayesian(A, A @ X, 1e-4, 20)[0] == approx(X, abs=1e-6)


def test_omp_recovers_complex_amplitudes(recovery, rng):
    A = np.exp(2j * np.pi * np.outer(rng.choice(64, 24, replace=False), np.arange(64)) / 64) / np.sqrt(24)
    X = np.zeros(64, complex)
    X[[3, 40]] = 1 - 2j, 0.1j
    assert recovery.omp(A, A @ X, 2) == approx(X, abs=1e-9)


def test_omp_fails_in_the_wedge_and_spare_steps_win_some_of_it_back(recovery, rng):
    assert recovery.omp_share(60, 2, rng) == 1
    assert recovery.omp_share(24, 11, rng, trials=100) < 0.1
    problems = [recovery.random_problem(36, 64, 11, rng) for _ in range(100)]
    exact, spare = (sum(np.allclose(recovery.omp(A, A @ X, n), X) for A, X in problems) for n in (11, 18))
    assert spare > exact + 15


def test_the_border_of_basis_pursuit(recovery, rng):
    assert recovery.border(10, 10**6) == approx(170, abs=0.5)
    # Donoho and Tanner's weak threshold: with M = N/2, the share K/M is 0.385.
    assert recovery.border(0.385 * 500, 1000) == approx(500, rel=0.005)
    needed = [recovery.fewest_rows(*recovery.random_problem(48, 128, 6, rng)) for _ in range(12)]
    assert np.mean(needed) == approx(recovery.border(6, 128), rel=0.15)


@pytest.mark.parametrize(("L", "left"), [(1, 1 - 4 / np.pi**2), (4, 0.05), (32, (np.pi / 64) ** 2 / 3)])
def test_what_one_column_leaves_of_a_tone_halfway_to_the_next(recovery, L, left):
    n = np.arange(128)
    x = np.exp(2j * np.pi * (20 + 0.5 / L) * n / 128)
    assert np.mean(np.abs(x - recovery.pursue_tones(n, x, L, 1)[2]) ** 2) == approx(left, rel=0.01)


@pytest.mark.parametrize(("L", "status"), [(64, "not yet"), (128, "passed")])
def test_the_labs_own_pursuit_restores_a_tone_on_a_fine_enough_grid(recovery, L, status):
    verdict = check(
        exercise("sparse_recovery", "restore_tone"), lambda *data: recovery.pursue_tones(*data, L, 1)[2]
    )
    assert verdict.status == status


def test_the_figures_that_the_recovery_lab_quotes():
    lab = run("sparse_recovery")
    x = np.exp(2j * np.pi * 20.33 * np.arange(128) / 128)
    settings = [(1, 1), (1, 4), (1, 16), (4, 1), (16, 1)]
    rebuilt = [lab.pursue_tones(lab.measured, x[lab.measured], *setting)[2] for setting in settings]
    assert [round(lab.snr(x, each)) for each in rebuilt] == [5, 11, 7, 17, 30]
    X = lab.ista(lab.A, lab.noisy, 10**-0.5, 600)
    assert np.linalg.norm(X - lab.truth) == approx(0.82, abs=0.005)
    X[X != 0] = np.linalg.lstsq(lab.A[:, X != 0], lab.noisy)[0]
    assert np.linalg.norm(X - lab.truth) == approx(0.14, abs=0.005)


def test_bisection_finds_where_basis_pursuit_starts_to_succeed(recovery, rng):
    A, X = recovery.random_problem(16, 16, 3, rng)
    exact = [np.allclose(recovery.basis_pursuit(A[:M], A[:M] @ X), X) for M in range(1, 17)]
    assert exact == [recovery.fewest_rows(A, X) <= M for M in range(1, 17)]


def test_omp_is_recognised_when_handed_in_as_matching_pursuit(recovery):
    assert "orthogonal" in check(exercise("sparse_recovery", "matching_pursuit"), recovery.omp).reason


def test_soft_thresholding(recovery, rng):
    assert recovery.soft(np.array([-3, -0.5, 0.2, 1, 2.5]), 1) == approx([-2, 0, 0, 0, 1.5])
    assert recovery.soft(3 + 4j, 1) == approx(2.4 + 3.2j)
    X = rng.normal(size=50) + 1j * rng.normal(size=50)
    assert recovery.soft(X, 1) == approx(pywt.threshold(X, 1, "soft"))


def test_hard_thresholding():
    iht = exercise("sparse_recovery", "iht").oracle
    assert iht(np.eye(5), np.array([-3, -0.5, 0.2, 1, 2.5]), 3, 1) == approx([-3, 0, 0, 1, 2.5])


def test_ista_meets_the_optimality_conditions_of_the_lasso(recovery, rng):
    A, truth = recovery.random_problem(20, 40, 4, rng)
    y = A @ truth + rng.normal(0, 0.05, 20)
    X = recovery.ista(A, y, 0.1, 3000)
    match = A.T @ (y - A @ X)
    assert match[X != 0] == approx(0.1 * np.sign(X[X != 0]))
    assert np.abs(match).max() == approx(0.1)


def test_the_corner_is_what_the_linear_program_finds(recovery):
    found = recovery.basis_pursuit(np.array([[2, -5, 4]]), [10])
    assert found == approx(exercise("sparse_recovery", "corner").oracle())


def test_the_posterior_of_a_small_system(recovery):
    V, variance = recovery.posterior(np.array([[1, 0], [0, 1], [1, 1]]), np.array([1, 2, 3]), np.ones(2), 0.1)
    assert approx([0.99997, 1.99007], abs=5e-6) == V
    assert variance == approx([0.0066116] * 2, abs=5e-8)


def test_silence_is_recovered_as_silence(recovery, rng):
    A, _ = recovery.random_problem(8, 16, 1, rng)
    assert not recovery.bayesian(A, np.zeros(8), 0.1, 3)[0].any()
    assert not recovery.repair(np.zeros(700), rng.random(700) > 0.5).any()


@pytest.mark.parametrize("length", [1, 255, 512, 1000])
def test_repair_leaves_a_whole_signal_alone(recovery, rng, length):
    x = rng.normal(size=length)
    assert recovery.repair(x, np.ones(length, bool)) == approx(x)


def test_repair_restores_the_melody_without_seeing_what_was_lost(recovery, rng):
    x = sounds.melody(8000)[:4800]
    known = rng.random(len(x)) > 0.5
    assert recovery.snr(x, recovery.repair(np.where(known, x, 9), known)) > 20
