"""How verdicts and progress look in a notebook."""

import html
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from dsplab.exercises.checks import Checks
from dsplab.exercises.judge import Verdict
from dsplab.exercises.problems import NO_ID
from dsplab.plots import Line, Panel, still
from dsplab.plots.style import COLORS

_LOOK = {"passed": ("✓", "green"), "not attempted": ("○", "grey"), "not yet": ("✗", "orange")}
_HAND_IN = (
    "To hand in: save the notebook, then choose File ▸ Download. "
    "Binder keeps nothing once you leave, so download your work there or it is lost."
)


@dataclass(frozen=True)
class Card:
    text: str
    body: str
    color: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        style = f"border-left:5px solid {COLORS[self.color]};padding:6px 12px;background-color:rgba(128,128,128,0.1)"
        return f'<div class="dsplab-card tex2jax_ignore mathjax_ignore" style="{style}">{self.body}</div>'


def _plot(verdict: Verdict) -> str:
    """A base64 PNG of a long result over the expected one, or "" if the verdict has none."""
    if not verdict.curves:
        return ""
    (_, n), (right_label, right), (my_label, mine) = verdict.curves.items()
    lines = (
        Line(n[: len(right)], right, right_label, width=3),
        Line(n[: len(mine)], mine, my_label, dash=True),
    )
    return still.png([Panel("", *lines, xlabel="n", ylabel="Value", height=130)])


def _points(points: float) -> str:
    return f"{points:g} point{'s' * (points != 1)}"


def _as_html(text: str) -> str:
    with_code = re.sub(r"`([^`\n]+)`", r"<code>\1</code>", html.escape(text))
    return "".join(f"<div>{line}</div>" for line in with_code.splitlines())


def verdict_card(name: str, points: float, verdict: Verdict, *, has_hints: bool = False) -> Card:
    symbol, color = _LOOK[verdict.status]
    heading = f"{symbol} {name}: {verdict.status}"
    worth = _points(points) if verdict.status == "passed" else f"0 of {_points(points)}"
    lines = [
        f"{heading} ({worth})",
        verdict.reason,
        *(f"{key}: {text}" for key, text in verdict.details.items()),
    ]
    body = f"<b>{html.escape(heading)}</b> ({worth}){_as_html(verdict.reason)}"
    if verdict.details:
        rows = "\n".join(f"{key + ':':<10}{text}" for key, text in verdict.details.items())
        body += f'<pre style="margin:6px 0 0;background-color:transparent">{html.escape(rows)}</pre>'
    if picture := _plot(verdict):
        body += f'<img alt="Your result over the expected one" src="data:image/png;base64,{picture}">'
    if has_hints and verdict.status != "passed":
        lines.append(f'For a hint, which costs no marks, run `lab.hint("{name}")`.')
        body += f'<div style="margin-top:6px;opacity:0.8">{_as_html(lines[-1])}</div>'
    return Card("\n".join(filter(None, lines)), body, color)


@dataclass(frozen=True, repr=False)
class Note:
    """Markdown, so that the notebook typesets a hint's maths."""

    text: str

    def __repr__(self) -> str:
        return self.text.replace("**Hint", "Hint").replace(":** ", ": ")

    def _repr_markdown_(self) -> str:
        return self.text


def hint_note(name: str, hints: Sequence[str], seen: int) -> Note:
    """The next hint, or all of them once the last has been seen."""
    numbered = [f"**Hint {n} of {len(hints)} for `{name}`:** {text}" for n, text in enumerate(hints, start=1)]
    if seen < len(hints):
        return Note(numbered[seen])
    return Note(
        "\n\n".join(["You have seen every hint. Here they are again.", *numbered])
        if hints
        else f"There are no hints for `{name}`."
    )


def progress_card(checks: Checks, verdicts: Mapping[str, Verdict], student: str) -> Card:
    statuses = {
        name: verdicts[name].status if name in verdicts else "not attempted" for name in checks.exercises
    }
    score = sum(checks.exercises[name].points for name, status in statuses.items() if status == "passed")
    total = checks.points
    heading = f"{score:g} of {_points(total)} so far"
    lines = ["   ".join(f"{_LOOK[status][0]} {name}" for name, status in statuses.items())]
    if checks.problems:
        lines.append(f"These are the problems of the id {student}." if student else NO_ID)
    if checks.written:
        names = ", ".join(name.replace("_", " ") for name in checks.written)
        lines.append(f"Written answers are marked by your instructor: {names}.")
    lines.append(_HAND_IN)
    body = "".join(f"<div>{html.escape(line).replace('   ', ' &emsp;')}</div>" for line in lines)
    return Card(
        "\n".join([heading, *lines]), f"<b>{heading}</b>{body}", "green" if score == total else "blue"
    )
