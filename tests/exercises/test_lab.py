import pytest

import dsplab
from dsplab.exercises.cards import verdict_card
from dsplab.exercises.judge import Verdict


def test_progress_follows_the_latest_check_and_check_never_raises(capsys):
    lab = dsplab.Lab("sampling")
    lab.check("product_rate", 8000)
    lab.check("alias", lambda f, fs: min(f % fs, -f % fs))
    lab.check("alias", lambda f, fs: 1 / 0)
    lab.check("aliass", 1)
    lab.progress()
    printed = capsys.readouterr().out
    for words in (
        "✓ alias: passed",
        "ZeroDivisionError",
        "Did you mean 'alias'?",
        "1 of 11 points",
        "Download",
    ):
        assert words in printed


def test_strict_mode_raises_on_anything_but_a_pass(monkeypatch):
    monkeypatch.setenv("DSPLAB_STRICT", "1")
    lab = dsplab.Lab("sampling")
    lab.check("product_rate", 8000)
    for answer in (..., 4000):
        with pytest.raises(AssertionError, match="product_rate: not"):
            lab.check("product_rate", answer)


def test_an_unknown_lab():
    with pytest.raises(ValueError, match="Did you mean 'sampling'"):
        dsplab.Lab("sampeling")


def test_a_card_escapes_text_and_draws_curves():
    curves = {"n": [0, 1], "expected": [0, 1], "yours": [1]}
    card = verdict_card("x", 1, Verdict("not yet", "<i>", {"Yours": "<i>"}, curves))._repr_html_()
    assert "<i>" not in card and "data:image/png" in card
