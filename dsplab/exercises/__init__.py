"""What a checks file is written with. The guide is docs/authors.md."""

from dsplab.exercises.exercise import formula, function, goal, numbers, require, value, written
from dsplab.exercises.forbidden import CONVOLUTION, FFT
from dsplab.exercises.problems import Variant, problem
from dsplab.exercises.typeset import tex

__all__ = [
    "CONVOLUTION",
    "FFT",
    "Variant",
    "formula",
    "function",
    "goal",
    "numbers",
    "problem",
    "require",
    "tex",
    "value",
    "written",
]
