"""Chapter 8's algorithms live in its notebooks: worked values and identities, tested on the labs' own cells."""

import re

import nbformat
import numpy as np
import pytest
from pytest import approx
from scipy import linalg, optimize, signal

from dsplab import catalog
from dsplab.exercises.judge import check
from tests.support import exercise, run, taught

R, P = np.array([[1, 0.5], [0.5, 1]]), np.array([1.0, 0])
WIENER = [4 / 3, -2 / 3]
X = np.array([1, 2, -1, 0.5])
D = signal.lfilter([1, -0.5], 1, X)


@pytest.fixture(scope="module")
def filters():
    return taught("lms")


@pytest.fixture(scope="module")
def networks():
    return taught("neural_networks")


@pytest.fixture(scope="module")
def phone():
    return run("lms")


@pytest.fixture(scope="module")
def classifier():
    return run("neural_networks")


def test_the_wiener_filter_as_a_predictor():
    # The first is solved by hand; the second is an AR(1) signal, which needs only its latest sample.
    predictor = exercise("lms", "predictor").oracle
    assert np.hstack(predictor(np.array([1, 0.5, -0.25]))) == approx([5 / 6, -2 / 3, 5 / 12])
    assert np.hstack(predictor(0.8 ** np.arange(4))) == approx([0.8, 0, 0, 0.36])


def test_steepest_descent_walks_to_the_wiener_filter(filters):
    path = filters.descend(R, P, 0.5, 200)
    assert path[1:4] == approx(np.array([[0.5, 0], [0.75, -0.125], [0.90625, -0.25]]))
    assert path[-1] == approx(WIENER)
    assert 2 - P @ path[-1] == approx(2 / 3)


def test_the_step_limit_is_two_over_the_largest_eigenvalue(filters):
    assert filters.descend(R, P, 1.3, 200)[-1] == approx(WIENER, abs=5e-5)
    assert np.abs(filters.descend(R, P, 1.4, 200)[-1]).max() == approx(6.3e7, rel=0.01)
    at_the_limit = filters.descend(R, P, 4 / 3, 200)
    assert np.abs(at_the_limit[-2:] - WIENER) == approx(1 / 3)


def test_the_fastest_step_beats_its_neighbours(filters):
    limit, fastest = exercise("lms", "step_sizes").oracle()
    bowl, best = np.array([[5, 2], [2, 2]]), np.array([3, -1])  # equally far along both eigenvectors

    def distance(mu):
        return np.linalg.norm(filters.descend(bowl, bowl @ best, mu, 60)[-1] - best)

    assert distance(fastest) < min(distance(0.97 * fastest), distance(1.03 * fastest))
    assert distance(0.99 * limit) < 1 < distance(1.01 * limit)


@pytest.mark.parametrize(
    ("rule", "errors", "h"),
    [("lms", [1, 1.3, -1.9, 0.475], [0.57375, -0.2975]), ("sign_lms", [1, 1.3, -1.9, 0.7], [0.45, -0.2])],
)
def test_four_steps_by_hand(filters, rule, errors, h):
    assert np.hstack(filters.adapt(X, D, 2, getattr(filters, rule)(0.1))) == approx(errors + h)


def test_lms_identifies_a_system(filters, rng):
    x = rng.normal(size=2000)
    _, h = filters.adapt(x, signal.lfilter([1, -0.5], 1, x), 2, filters.lms(0.05))
    assert h == approx([1, -0.5], abs=1e-12)


def test_no_leak_is_plain_lms(filters, rng):
    x, d = rng.normal(size=(2, 50))
    leaky = exercise("lms", "leaky_lms").oracle(x, d, 4, 0.1, 0)
    assert np.hstack(leaky) == approx(np.hstack(filters.adapt(x, d, 4, filters.lms(0.1))))


def test_the_leak_walks_to_the_ridge_solution(filters, rng):
    x = rng.normal(size=4000)
    d, U = signal.lfilter([1, -0.5], 1, x), filters.regressors(x, 2)
    ridge = np.linalg.solve(U.T @ U / 4000 + 0.5 * np.eye(2), U.T @ d / 4000)
    assert exercise("lms", "leaky_lms").oracle(x, d, 2, 0.002, 0.5)[1] == approx(ridge, abs=0.05)


@pytest.mark.parametrize("mu", [0.05, 0.1, 0.5, 1, 1.5])
def test_the_echo_settles_at_the_derived_misadjustment(phone, mu):
    melody = phone.melody[-2400:]
    below = phone.reduction(melody, phone.cancelled[mu][-2400:] - melody)
    assert below == approx(-10 * np.log10(mu / (2 - mu)), abs=1)


@pytest.mark.parametrize(("part", "mu", "decibels"), [(slice(None), 0.5, 16), (slice(-2400, None), 0.05, 29)])
def test_the_best_step_depends_on_what_is_scored(phone, part, mu, decibels):
    echo = phone.mic - phone.melody
    gains = {
        step: phone.reduction(echo[part], (e - phone.melody)[part]) for step, e in phone.cancelled.items()
    }
    assert max(gains, key=gains.get) == mu
    assert round(gains[mu]) == decibels


def test_speech_is_coloured_and_uneven_and_too_much_for_a_large_step(phone):
    voice, U = phone.voice, phone.regressors(phone.voice, 25)
    assert np.ptp(phone.level(voice[:3520])) > 30
    eigenvalues = linalg.eigvalsh(U.T @ U)
    assert eigenvalues[-1] / eigenvalues[0] == approx(1000, rel=0.1)
    echo = signal.lfilter(phone.rooms[0], 1, voice)
    assert phone.reduction(echo, phone.adapt(voice, echo, 25, phone.lms(0.4))[0]) < -20


@pytest.mark.parametrize(
    "samples",
    [np.zeros(4000), np.ones(4000), signal.unit_impulse(8000, 100)],
    ids=["silent", "flat", "click"],
)
def test_an_odd_recording_gives_three_finite_readings(phone, samples, capsys):
    cells = nbformat.read(catalog.notebooks()["lms"], as_version=4).cells
    (source,) = [cell.source for cell in cells if "mine.recording" in cell.source]
    exec(source, vars(phone) | {"mine": phone.upload(samples, phone.FS)})
    printed = capsys.readouterr().out
    assert len(re.findall(r"is -?\d+ dB down", printed)) == 3
    assert ("silent" in printed) == (not samples.any())


def test_normalised_lms_ignores_the_level(filters, rng):
    x, d = rng.normal(size=(2, 100))
    gains = 100, 1e5  # both far above the guard against dividing by zero, even for a small first sample
    quiet, loud = (filters.adapt(gain * x, d, 4, filters.nlms(0.5))[0] for gain in gains)
    assert quiet == approx(loud, abs=1e-6)


@pytest.mark.parametrize("beta", [0.9, 1])
def test_rls_is_weighted_least_squares(filters, rng, beta):
    x, d = rng.normal(size=(2, 300))
    weights = np.sqrt(beta ** np.arange(300)[::-1])
    expected = np.linalg.lstsq(weights[:, None] * filters.regressors(x, 5), weights * d, rcond=None)[0]
    assert filters.adapt(x, d, 5, filters.rls(5, beta))[1] == approx(expected, abs=1e-5)


def test_unlearning_undoes_the_worked_step_of_rls(filters):
    assert filters.adapt([1, 2], [2, 3], 1, filters.rls(1, 1))[1] == approx([1.6], abs=1e-3)
    P, h = exercise("lms", "unlearn").oracle(np.array([[0.2]]), np.array([1.6]), np.array([2.0]), 3)
    assert (P[0, 0], h[0]) == approx((1, 2))


def test_unlearning_may_not_invert_a_matrix():
    unlearn = exercise("lms", "unlearn")
    verdict = check(unlearn, unlearn.oracle)
    assert verdict.status == "not yet" and "inv" in verdict.reason


def test_the_hum_yields_to_the_taught_rules_but_to_no_lowpass_filter(filters):
    goal = exercise("lms", "remove_hum")
    for seed in range(3):
        verdict = check(goal, lambda d, x: filters.adapt(x, d, 8, filters.nlms(0.05))[0], seed)
        assert verdict.status == "passed", verdict.reason
    for cutoff in np.arange(0.08, 0.2, 0.01):
        sections = signal.butter(12, cutoff, output="sos")
        assert check(goal, lambda d, x, sos=sections: signal.sosfiltfilt(sos, d)).status == "not yet"


@pytest.mark.parametrize(
    ("taps", "mu", "words"),
    [(4, 0.02, "larger step"), (4, 0.1, ""), (16, 0.05, ""), (2, 0.1, "smaller step")],
)
def test_a_borderline_canceller_gets_one_verdict_on_every_seed(filters, taps, mu, words):
    def answer(d, reference):
        return filters.adapt(reference, d, taps, filters.nlms(mu))[0]

    (reason,) = {check(exercise("lms", "remove_hum"), answer, seed).reason for seed in range(6)}
    assert words in reason if words else not reason


def test_stride_on_a_ramp():
    strided = exercise("neural_networks", "strided").oracle
    image, kernel = np.arange(25).reshape(5, 5), np.tile([1, 0, -1], (3, 1))
    assert strided(image, kernel, 2).tolist() == [[-6, -6], [-6, -6]]
    assert strided(image, kernel[::-1, ::-1], 2).tolist() == [[6, 6], [6, 6]]


def test_layer_size_counts_the_frames(networks):
    outputs, _ = exercise("neural_networks", "layer_size").oracle()
    assert (networks.frames(np.zeros((1, 1000)), 25, 5) @ np.zeros((25, 16))).size == outputs


def test_xavier_limits_and_variance(networks, rng):
    W = networks.xavier(100, 50, rng)
    assert W.shape == (100, 50)
    assert 0.199 < np.abs(W).max() <= 0.2
    assert W.var() == approx(2 / 150, rel=0.05)


def test_the_dense_gradient_agrees_with_finite_differences(networks, rng):
    U, d, net = rng.normal(size=(6, 3)), np.arange(6) % 2, networks.random_net(3, 4, seed=0)

    def loss(values, name):
        return networks.cost(net | {name: values.reshape(np.shape(net[name]))}, U, d)

    for name, slope in networks.gradient(net, U, d).items():
        nudged = optimize.approx_fprime(np.ravel(net[name]), loss, 1e-7, name)
        assert np.ravel(slope) == approx(nudged, abs=1e-5)


def test_a_neuron_learns_the_matched_filter(classifier):
    learned, pulse = classifier.learned, classifier.pulse
    assert learned @ pulse / np.linalg.norm(learned) / np.linalg.norm(pulse) > 0.95


def test_spare_neurons_escape_the_local_minima(classifier):
    def scores(hidden):
        outputs = [
            classifier.forward(classifier.trained[hidden, 300, seed], classifier.pairs)[1]
            for seed in range(6)
        ]
        return np.sort(np.mean((np.array(outputs) > 0.5) == classifier.high, axis=1))

    assert scores(1)[-1] <= 0.75
    assert scores(2)[2] <= 0.75 and scores(2)[-1] == approx(0.92)
    assert scores(8)[0] > 0.9


def test_another_design_of_the_alarm_passes():
    # Neurons that are on inside the square, and whose sum is flat there.
    net = {"W": [[1, -1, 0, 0], [0, 0, 1, -1]], "b": [1] * 4, "v": [1] * 4, "c": -4.05}
    assert check(exercise("neural_networks", "overload_alarm"), net).status == "passed"


def chirp_score(lab, width, count=300, order=slice(None)):
    net = lab.train(lab.frames(lab.x_train[:count, order], width, 4), lab.d_train[:count], hidden=6)
    return np.mean(lab.decide(net, lab.frames(lab.x_test[:, order], width, 4)) == lab.d_test)


def test_shared_weights_need_fewer_examples(classifier):
    assert [chirp_score(classifier, width, 100) for width in (64, 8)] == approx([0.65, 0.955], abs=0.005)


def test_shuffling_the_samples_hurts_only_the_convolutional_network(classifier):
    order = np.random.default_rng(0).permutation(64)
    assert [chirp_score(classifier, width, order=order) for width in (64, 8)] == approx([0.8, 0.7], abs=0.04)


@pytest.mark.parametrize(("width", "stride"), [(64, 1), (8, 4), (5, 7)])
def test_backpropagation_agrees_with_finite_differences(networks, rng, width, stride):
    x, d = networks.chirps(6, rng)
    U = networks.frames(x, width, stride)
    net = networks.train(U, d, hidden=3, steps=2)

    def loss(values, name):
        y = networks.conv_forward(net | {name: values.reshape(np.shape(net[name]))}, U)[1]
        return -np.mean(np.log(np.where(d, y, 1 - y)))

    for name, slope in networks.conv_gradient(net, U, d).items():
        nudged = optimize.approx_fprime(np.ravel(net[name]), loss, 1e-7, name)
        assert np.ravel(slope) == approx(nudged, abs=1e-5)


@pytest.mark.parametrize(("width", "hidden"), [(8, 6), (64, 128)])
def test_training_does_not_amplify_rounding_errors(networks, rng, width, hidden):
    """The stored accuracies must come out the same on a machine that rounds differently."""
    x, d = networks.chirps(300, np.random.default_rng(1))
    exact, disturbed = (
        networks.train(networks.frames(records, width, 4), d, hidden)
        for records in (x, x + rng.normal(0, 1e-12, x.shape))
    )
    assert exact["W"] == approx(disturbed["W"], abs=1e-9)


def test_a_trained_network_meets_the_budget(networks, rng):
    x, d = networks.chirps(1000, rng)
    net = networks.train(networks.frames(x, 8, 4), d, hidden=2)
    verdict = check(exercise("neural_networks", "tiny_network"), (net, 4))
    assert verdict.status == "passed", verdict.reason
