import sys

import numpy as np
import pytest
import scipy.fftpack
import scipy.signal
import sympy as sp
from numpy.fft import fft as quietly

from dsplab.exercises import CONVOLUTION, FFT, formula, function, goal, numbers, plain, require, value
from dsplab.exercises.attempt import task_for
from dsplab.exercises.judge import check, judge
from dsplab.signals import Signal


def records(rng):
    return [rng.normal(size=size) + 1j * rng.normal(size=size) for size in (30, 5, 1, 8)]


def dft(x):
    n = np.arange(len(x))
    return np.exp(-2j * np.pi * np.outer(n, n) / len(x)) @ x


TRANSFORM = function(records)(dft)
BY_HAND = function(records, forbid=FFT + CONVOLUTION)(dft)
LEVEL = function(lambda rng: rng.uniform(2, 9, 4), decibels=True)(lambda gain: 20 * np.log10(gain))
PHASE = function(records)(lambda x: np.angle(x))
DELAY = function(lambda rng: [Signal(rng.normal(size=n), -n) for n in (2, 5)])(lambda x: x.shift(2))
PAIR = function(lambda rng: [(2.5, 100), (3.5, 400)])(lambda f, fs: (f / fs, np.array([1, f])))


@pytest.mark.parametrize(
    ("exercise", "answer", "words"),
    [
        (TRANSFORM, lambda x: dft(x) / len(x), "the expected one times 1/N"),
        (TRANSFORM, lambda x: dft(x) / np.sqrt(len(x)), "times 1/√N"),
        (TRANSFORM, lambda x: 3.7 * dft(x), "times 3.7"),
        (TRANSFORM, lambda x: dft(x) - 1, "the expected one minus 1."),
        (TRANSFORM, lambda x: -dft(x), "wrong sign"),
        (TRANSFORM, lambda x: dft(x).conj(), "conjugate"),
        (TRANSFORM, lambda x: dft(x)[::-1], "reverse order"),
        (TRANSFORM, lambda x: np.fft.ifft(x) * len(x), "N − k"),
        (TRANSFORM, lambda x: np.roll(dft(x), 1), "1 sample too late"),
        (TRANSFORM, lambda x: np.fft.fftshift(dft(x)), "halves swapped"),
        (TRANSFORM, lambda x: np.append(dft(x), 0), "1 sample too long at the end"),
        (TRANSFORM, lambda x: np.fft.fft(x, 64), "length 64, but it should have length 1"),
        (TRANSFORM, lambda x: dft(x)[:, None], "shape (5, 1)"),
        (TRANSFORM, lambda x: dft(x).real, "imaginary part"),
        (TRANSFORM, lambda x: dft(x) * np.nan, "NaN"),
        (TRANSFORM, lambda x: print(len(x)), "`return`"),
        (TRANSFORM, lambda x: "done", "not text"),
        (TRANSFORM, lambda x: (v for v in x), "generator"),
        (TRANSFORM, lambda x: x[99], "IndexError"),
        (TRANSFORM, lambda x: sys.exit(), "SystemExit"),
        (TRANSFORM, 5, "should be a function of (x)"),
        (LEVEL, lambda gain: 10 * np.log10(gain), "20 log10, not 10 log10"),
        (LEVEL, lambda gain: 20 * np.log(gain), "natural logarithm"),
        (LEVEL, lambda gain: gain, "plain ratio"),
        (PHASE, lambda x: np.angle(x, deg=True), "in degrees"),
        (DELAY, lambda x: x.shift(-2), "4 samples too early"),
        (DELAY, lambda x: x.values, "no time index"),
        (PAIR, lambda f, fs: (f, [1, f]), "Part 1 of 2 is wrong. Your result is the expected one times fs"),
        (PAIR, lambda f, fs: ([1, f], f / fs), "opposite order"),
        (PAIR, lambda f, fs: f, "2 things"),
        (BY_HAND, lambda x: quietly(x), "numpy.fft.fft"),
        (BY_HAND, scipy.fft.fft, "scipy.fft."),
        (BY_HAND, scipy.fftpack.fft, "scipy.fft"),
        (BY_HAND, lambda x: np.fft.fftn(x), "numpy.fft.fftn"),
        (BY_HAND, lambda x: dft(scipy.signal.convolve(x, [1])), "scipy.signal.convolve"),
    ],
)
def test_the_hint_names_the_slip(exercise, answer, words):
    verdict = check(exercise, answer)
    assert verdict.status == "not yet"
    assert words in verdict.reason


@pytest.mark.parametrize(
    "container", [list, tuple, np.array, Signal, sp.Matrix, lambda y: y.astype(np.complex64)]
)
def test_any_container_passes(container):
    assert check(TRANSFORM, lambda x: container(dft(x))).status == "passed"


@pytest.mark.parametrize(
    "half", [0.5, np.float32(0.5), sp.Rational(1, 2), [0.5], np.array(0.5), 0.5 + 0j, 0.5002]
)
def test_any_number_passes(half):
    assert check(value(0.5), half).status == "passed"


def test_small_and_whole_values_are_not_waved_through():
    assert check(value(1e-10), 0).status == "not yet"
    assert check(value(10_000), 10_001).status == "not yet"


def test_harmless_neighbours_of_a_forbidden_call_are_allowed():
    assert check(BY_HAND, lambda x: np.fft.ifftshift(np.fft.fftshift(dft(x)))).status == "passed"


def test_altering_the_input_changes_no_verdict():
    def wipes(x, result):
        x[:] = 0
        return result

    assert check(TRANSFORM, lambda x: wipes(x, dft(x))).status == "passed"
    assert check(TRANSFORM, lambda x: wipes(x, x)).status == "not yet"


def test_the_smallest_failing_input_is_shown_and_a_long_one_drawn():
    verdict = check(TRANSFORM, lambda x: dft(x) if len(x) < 8 else x)
    assert verdict.details["Input"].count("j") == 8 and not verdict.curves
    assert len(check(TRANSFORM, lambda x: dft(x) if len(x) < 30 else x).curves["n"]) == 30


def test_a_pen_and_paper_value_is_not_given_away():
    assert "123" not in str(check(value(123.4), 77))


def stub(x):
    """Still to do."""
    ...


def refuses(x):
    raise NotImplementedError


@pytest.mark.parametrize("answer", [..., stub, refuses, lambda x: ...])
def test_stubs(answer):
    assert check(TRANSFORM, answer).status == "not attempted"


def test_formulas_pass_in_any_form():
    exercise = formula(lambda rng: range(6))(lambda n: sum(range(n + 1)))
    n, k = sp.Symbol("n", integer=True), sp.Symbol("k")
    for right in (n * (n + 1) / 2, sp.binomial(sp.Symbol("n") + 1, 2), sp.Sum(k, (k, 0, n))):
        assert check(exercise, right).status == "passed"
    assert "times 2" in check(exercise, n * (n + 1)).reason
    assert "but has k" in check(exercise, k).reason
    assert "SymPy expression" in check(exercise, "n * (n + 1) / 2").reason


def test_a_goal_explains_itself_and_hands_over_a_generator():
    @goal(lambda rng: [np.random.default_rng(rng.integers(99))])
    def noise(result, rng):
        require(abs(numbers(result, (4000,)).std() - 2) < 0.2, "The spread is off.")

    assert check(noise, lambda rng: 2 * rng.normal(size=4000)).status == "passed"
    assert check(noise, lambda rng: rng.normal(size=4000)).reason == "The spread is off."
    assert "shape (4000,)" in check(noise, lambda rng: 1).reason


@pytest.mark.parametrize(
    "outcome",
    [
        {},
        {"results": []},
        {"results": 5},
        {"results": [{"value": {"array": "", "dtype": "O", "shape": [1]}}]},
    ],
)
def test_a_malformed_outcome_earns_nothing(outcome):
    assert judge(value(1), [()], outcome).status == "not yet"


def test_a_card_shows_rounding_error_as_zero_but_keeps_small_answers():
    quarter_turns = function(lambda rng: [3])(lambda count: np.exp(0.5j * np.pi * np.arange(count)))
    assert check(quarter_turns, lambda count: 1e-20).details == {
        "Input": "count = 3",
        "Yours": "1e-20",
        "Expected": "[1+0j, 0+1j, -1+0j]",
    }


def test_a_difference_hidden_in_a_long_result_is_pointed_out():
    ramp = function(lambda rng: [400])(lambda size: np.arange(size).reshape(20, 20))
    details = check(
        ramp, lambda size: np.where(np.arange(size) == 47, 0, np.arange(size)).reshape(20, 20)
    ).details
    assert details["Yours"] == "an array of shape (20, 20)"
    assert details["Differs"] == "first at [2, 7]: yours is 0, expected 47"


def test_a_slip_is_recognised_after_rounding():
    assert check(value(161.565, slips={"Mind the sign.": 18.435}), 18.4).reason == "Mind the sign."


def test_a_goal_keeps_its_keyword_only_parameters_from_the_answer():
    def noisy(rng):
        for level in rng.uniform(1, 9, 8):
            yield level + rng.normal(size=400), level

    @goal(noisy)
    def estimate(result, x, *, level):
        require(abs(result - level) < 0.3, f"The level was {level:.2f}.")

    assert estimate.parameters == ("x",)
    assert [len(plain.decode(case)) for case in task_for(estimate, estimate.cases(0))["cases"]] == [1] * 8
    assert check(estimate, lambda x: x.mean()).status == "passed"
    verdict = check(estimate, lambda x: x.max(), tutor=True)
    assert verdict.reason.startswith("The level was") and "level" not in verdict.details["Input"]
    assert "TypeError" in check(estimate, lambda x, level: level).reason


@pytest.mark.parametrize("answer", [11_620, 11_622, 11_620.6])
def test_a_large_count_that_is_slightly_out_is_blamed_on_nothing(answer):
    verdict = check(value(11_621), answer)
    assert (verdict.status, verdict.reason) == ("not yet", "That is not the value.")
