"""Numbers and sums as LaTeX, written as a person would write them."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any


def tex(numbers: Any, symbols: Sequence[str] | None = None) -> str:
    r"""Write numbers in LaTeX, as a person would. A `Fraction` stays exact, and a float gets five significant digits.

    Explained in docs/authors.md.

    Parameters:
        numbers: One number, or a list of them.
        symbols: LaTeX for what each number multiplies. With them, the result is the sum of the terms.

    Returns:
        The LaTeX, without dollar signs.

    >>> print(tex([Fraction(-1, 2), 3 - 1j, -(2**0.5)]))
    -\tfrac{1}{2},\ 3 - j,\ {-}1.4142
    >>> print(tex([2, 0, -1], ["", "z^{-1}", "z^{-2}"]))
    2 - z^{-2}
    """
    if symbols is not None:
        terms = [_term(number, symbol) for number, symbol in zip(numbers, symbols, strict=True) if number]
        return " + ".join(terms).replace("+ -", "- ") or "0"
    if isinstance(numbers, complex):
        return tex([round(numbers.real, 12), round(numbers.imag, 12)], ["", "j"])
    if isinstance(numbers, Fraction) and numbers.denominator > 1:
        return "-" * (numbers < 0) + rf"\tfrac{{{abs(numbers.numerator)}}}{{{numbers.denominator}}}"
    if hasattr(numbers, "__iter__"):
        return r",\ ".join(map(tex, numbers)).replace(r",\ -", r",\ {-}")  # or it is spaced as a subtraction
    if numbers == round(numbers):
        return str(round(numbers))
    digits, _, exponent = f"{numbers:.5g}".partition("e")
    return rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits


def _term(number: Any, symbol: str) -> str:
    if not symbol:
        return tex(number)
    if isinstance(number, complex) and number.real and number.imag:
        return f"({tex(number)}){symbol}"
    if number in (1, -1):
        return "-" * (number == -1) + symbol
    return tex(number) + symbol
