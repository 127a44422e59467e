"""The projects' checks agree with their text and with theory, and each level asks for something more."""

import ast
import runpy
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal, special

from dsplab import catalog
from dsplab.exercises import checks
from dsplab.exercises.judge import check
from dsplab.widgets.explorer import Explorer
from tests.support import Notebook, exercise, frame, run

SHARED = {
    "pulse": {"synthetic", "no_pulse", "true_rate"},
    "vocoder": {"vowel", "buzz", "ranges", "unpack", "match"},
    "modem": {"to_symbols", "packet", "sample_at", "channel"},
}


def code(slug, solved):
    cells = Notebook(slug, solved, edition=None).cells
    return [cell["source"] for cell in cells if cell["cell_type"] == "code"]


def functions(source):
    return {each.name: ast.dump(each) for each in ast.parse(source).body if isinstance(each, ast.FunctionDef)}


def checker(slug):
    return SimpleNamespace(**runpy.run_path(str(catalog.CHECKS / f"{slug}.py")))


@pytest.mark.parametrize("slug", SHARED)
def test_what_the_student_is_shown_is_what_the_checks_use(slug):
    shown = functions("\n".join(code(slug, solved=False)))
    used = functions((catalog.CHECKS / f"{slug}.py").read_text("utf-8"))
    assert {name: shown[name] for name in SHARED[slug]} == {name: used[name] for name in SHARED[slug]}


def test_the_modem_has_one_standard(solved):
    for name in ("L", "PULSE", "HEAD", "TAIL"):
        for other in (checker("modem"), solved("modem")):
            assert_allclose(getattr(other, name), getattr(run("modem"), name), atol=1e-12)


@pytest.mark.parametrize("slug", SHARED)
def test_a_project_has_five_milestones_three_levels_and_a_report(slug):
    names = list(checks.load(slug).exercises)
    assert len(names) >= 8 and names[-3:] == ["level_1", "level_2", "level_3"]
    assert list(checks.load(slug).written) == ["report"]


@pytest.mark.parametrize(
    ("slug", "said"),
    [("pulse", "bpm in time"), ("vocoder", "with a match of 0."), ("modem", "it has crossed the room")],
)
def test_the_explorer_runs_the_students_system_at_every_extreme(slug, said, solved):
    solved(slug)
    names = {}
    with mock.patch.object(Explorer, "strict", True):
        for source in code(slug, solved=True):
            if not source.startswith("lab."):
                exec(source.partition("\nshow(")[0], names)
    (explorer,) = [each for each in names.values() if isinstance(each, Explorer)]
    for number in (1, 2, 3):
        setting = {"number": number} | ({"position": 56} if slug == "pulse" else {})
        assert said in frame(explorer, **setting).readouts[0]
    for name, control in explorer.controls.items():
        for value in control.extremes():
            assert frame(explorer, **{"number": 3, name: value}).panels


@pytest.mark.parametrize(
    ("slug", "answer", "level"),
    [("modem", "level_1", "level_2"), ("modem", "level_2", "level_3"), ("vocoder", "level_2", "level_3")],
)
def test_one_levels_answer_is_not_enough_for_the_next(slug, answer, level, solved):
    assert check(exercise(slug, level), getattr(solved(slug), answer)).status == "not yet"


def test_a_monitor_that_ignores_jolts_and_regularity_stops_at_level_2(solved):
    model = solved("pulse")

    def monitor(x, fs):
        rows = [model.clean_up(row, fs) for row in x]
        rates = np.array(
            [(model.rate_from_beats(model.beat_times(y, fs)), model.rate_from_spectrum(y, fs)) for y in rows]
        )
        return np.where(np.ptp(rates, axis=1, keepdims=True) < 0.08 * rates, rates, np.nan)

    statuses = [check(exercise("pulse", f"level_{number}"), monitor).status for number in (1, 2, 3)]
    assert statuses == ["passed", "passed", "not yet"]


def test_the_rate_that_the_real_level_settles_on_is_right_where_the_truth_is_known(rng):
    pulse = checker("pulse")
    for bpm in rng.uniform(50, 130, 20):
        x, beats = pulse.synthetic(rng, bpm, second_wave=0.3, drift=1, noise=0.05)
        assert pulse.settled_rate(x) == pytest.approx(pulse.true_rate(beats), rel=0.02)
    assert np.isnan(
        [pulse.settled_rate(pulse.no_pulse(rng) + rng.normal(size=1000)) for _ in range(30)]
    ).all()


def test_the_channels_snr_gives_the_textbook_bit_error_rate(rng):
    lab, bits = run("modem"), rng.integers(0, 2, 20_000)
    heard = lab.channel(lab.transmit(bits), rng, snr=6)
    symbols = exercise("modem", "demodulate").oracle(heard)[:: lab.L][128:][:10_000]
    errors = exercise("modem", "decide").oracle(symbols) != bits
    assert errors.mean() == pytest.approx(0.5 * special.erfc(np.sqrt(10**0.6 / 2)), rel=0.15)


def test_the_channel_delays_and_stretches_a_tone_as_it_says(rng):
    n = np.arange(4000)
    heard = run("modem").channel(np.cos(1.3 * n), rng, delay=10.25, snr=200, ppm=500, echoes=[(7.5, 0.5)])
    moment = (n - 10.25) / 1.0005
    expected = np.cos(1.3 * moment) + 0.5 * np.cos(1.3 * (moment - 7.5))
    assert_allclose(heard[100:3900], expected[100:3900], atol=0.01)


@pytest.mark.parametrize(
    ("slug", "name", "case", "worked"),
    [
        ("pulse", "rate_from_beats", ([0.2, 1.0, 1.8, 3.4, 4.2],), 75),
        ("pulse", "regularity", (np.array([1, 3, 2, 2, 4, 4]), 3, 60), 0.866),
        ("modem", "decide", (np.array([0.9 - 0.2j]),), [0, 1]),
        ("modem", "equalise", (np.array([2j, -2j, 2j, 1j]), [1, -1, 1], 0), [1, -1, 1, 0.5]),
        ("vocoder", "frames", (np.arange(1, 6), 2, 4), [[0, 1, 2, 3], [2, 3, 4, 5], [4, 5, 0, 0]]),
        ("vocoder", "reflection", (np.array([1, 2, 1]), 2), [-2 / 3, 1 / 2]),
        (
            "vocoder",
            "excitation",
            ([3000, 0, 2000], 4, np.full(12, 9)),
            [0, 0, 1.633, 0, 9, 9, 9, 9, 0, 2, 0, 0],
        ),
        (
            "vocoder",
            "synthesise",
            ([1, 0, 0, 0], 1, np.array([[-0.6], [0.8]]), 2),
            [0.8, 0.48, -0.384, 0.3072],
        ),
        ("vocoder", "quantise", (np.array([0.3]), -1, 1, 2), [2]),
    ],
)
def test_the_worked_examples(slug, name, case, worked):
    assert_allclose(exercise(slug, name).oracle(*case), worked, atol=5e-4)


def test_analysis_recovers_the_filter_and_the_level_that_synthesis_was_given(rng):
    k = np.array([-0.8, 0.5, -0.3])
    y = exercise("vocoder", "synthesise").oracle(rng.normal(size=20_000), np.array([0.1]), k[None], 20_000)
    assert_allclose(exercise("vocoder", "reflection").oracle(y, 3), k, atol=0.02)
    assert y.std() == pytest.approx(0.1, rel=0.05)


def test_the_match_ignores_loudness_and_falls_with_noise(rng):
    lab = run("vocoder")
    noise = signal.lfilter([1], [1, -0.9], rng.normal(size=len(lab.speech)))
    scores = [lab.match(lab.speech, 0.1 * (lab.speech + size * noise)) for size in (0, 0.003, 0.03, 30)]
    assert scores == sorted(scores, reverse=True)
    assert scores[0] == pytest.approx(1) and abs(scores[-1]) < 0.15
