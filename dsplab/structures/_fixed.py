"""Two's-complement number formats."""

from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

_LONGEST_WORD = 53  # so that a float holds every value exactly


@dataclass(frozen=True)
class Fixed:
    """A two's-complement word: a sign bit, `integer` bits and `fraction` bits.

    It holds the multiples of 2^-fraction from -2^integer up to, but not including, 2^integer.

    Taught in the lab `sensitivity`.

    Parameters:
        integer, fraction: The numbers of bits before and after the binary point, without the sign.
        rounding: "round" (to the nearest, ties away from zero), "truncate" (downwards, as dropping bits does) or
            "magnitude" (towards zero).
        overflow: "saturate" or "wrap".

    >>> Fixed(0, 3).quantize([0.3, -0.3, 1.2])
    array([ 0.25 , -0.25 ,  0.875])
    >>> Fixed(0, 3, rounding="truncate", overflow="wrap").quantize([0.3, -0.3, 1.2])
    array([ 0.25 , -0.375, -0.875])
    """

    integer: int
    fraction: int
    _: KW_ONLY
    rounding: Literal["round", "truncate", "magnitude"] = "round"
    overflow: Literal["saturate", "wrap"] = "saturate"

    def __post_init__(self) -> None:
        for name in ("integer", "fraction"):
            bits = getattr(self, name)
            if not isinstance(bits, Integral) or bits < 0:
                raise ValueError(f"The number of {name} bits must be a whole number from 0 up, not {bits!r}.")
            object.__setattr__(self, name, int(bits))  # NumPy's integers would overflow in long products
        if self.bits > _LONGEST_WORD:
            raise ValueError(f"A word has at most {_LONGEST_WORD} bits with its sign, not {self.bits}.")
        if self.rounding not in ("round", "truncate", "magnitude"):
            raise ValueError(f'rounding must be "round", "truncate" or "magnitude", not {self.rounding!r}.')
        if self.overflow not in ("saturate", "wrap"):
            raise ValueError(f'overflow must be "saturate" or "wrap", not {self.overflow!r}.')

    @property
    def bits(self) -> int:
        """The word length, sign included."""
        return 1 + self.integer + self.fraction

    @property
    def step(self) -> float:
        """The distance between neighbouring values."""
        return 2.0**-self.fraction

    def quantize(self, x: ArrayLike) -> Any:
        """Round values to this word, and saturate or wrap those that do not fit.

        Parameters:
            x: Real values, of any shape.

        Returns:
            The values that the word holds, as floats in the same shape.
        """
        return fitted(rounded(x, self), self) * self.step


def rounded(x: ArrayLike, word: Fixed) -> NDArray[np.float64]:
    """`x` as a whole number of steps, not yet limited to the word's range."""
    if np.iscomplexobj(x):
        raise ValueError("A fixed-point word is real. Treat the real and imaginary parts separately.")
    steps = np.asarray(x, dtype=float) / word.step
    if not np.isfinite(steps).all():
        raise ValueError("A fixed-point word cannot hold NaN or infinity.")
    if word.rounding == "truncate":
        return np.floor(steps) + 0.0  # adding zero turns -0.0 into 0.0
    whole = np.trunc(steps)
    if word.rounding == "round":
        whole = whole + np.trunc(2 * (steps - whole))
    return whole + 0.0


def fitted(steps: NDArray[np.float64], word: Fixed) -> NDArray[np.float64]:
    """Whole numbers of steps, brought into the word's range."""
    half = 2.0 ** (word.bits - 1)
    if word.overflow == "saturate":
        return np.clip(steps, -half, half - 1)
    unsigned = np.mod(steps, 2 * half)
    return unsigned - 2 * half * (unsigned >= half)
