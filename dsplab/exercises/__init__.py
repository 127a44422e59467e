"""What a checks file is written with. The guide is docs/authors.md."""

from dsplab.exercises.exercise import formula, function, goal, numbers, require, value, written
from dsplab.exercises.forbidden import CONVOLUTION, FFT

__all__ = ["CONVOLUTION", "FFT", "formula", "function", "goal", "numbers", "require", "value", "written"]
