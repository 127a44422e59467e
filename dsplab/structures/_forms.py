"""The named structures."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from dsplab._coefficients import polynomials, stability
from dsplab._coefficients.rows import normalised
from dsplab.structures import _blocks as blocks
from dsplab.structures._blocks import Block
from dsplab.structures._graph import Branch, pruned
from dsplab.structures._sections import (
    Row,
    Section,
    Solver,
    exact_roots,
    factors,
    fractions,
    neat_roots,
    tidy,
)
from dsplab.structures._structure import Structure

_HIGHEST_ORDER, _HIGHEST_FACTORED_ORDER = 1024, 128
_TOLERANCE = 1e-7  # of the peak gain
_LEAD = 40  # pixels of wire at the input and the output


def realize(b: ArrayLike, a: ArrayLike, form: str) -> Structure:
    """Build the filter H(z) = Σ b[k] z^-k / Σ a[k] z^-k as a network.

    A form that needs the roots is compared with (b, a), and refused if rounding has spoilt it.

    Taught in the labs `iir_structures` and `fir_structures`.

    Parameters:
        b, a: Rows of real coefficients, which are divided by a[0]. The feedback multipliers are -a[k].
        form: For any filter, "direct1", "direct2", "transposed" (of direct form II), "cascade" or "parallel". With
            complex poles, also "coupled". For an FIR filter, also "tapped", "resonators" (a comb and a bank of
            them) and, if its taps are symmetric or antisymmetric, "folded".

    Returns:
        A `Structure`.

    >>> network = realize([1, 2, 1], [1, -0.75, 0.125], "direct2")
    >>> network.cost
    Cost(multipliers=3, adders=4, delays=2)
    >>> network.filter([1, 0, 0])
    array([1.    , 2.75  , 2.9375])
    >>> network.draw()
    <Panel: Direct form II: 3 multipliers, 4 adders, 2 delays>
    """
    if form == "transposed":
        return realize(b, a, "direct2").transposed()
    if not isinstance(form, str) or form not in _FORMS | _FACTORED_FORMS:
        raise ValueError(
            f"The form must be one of {', '.join(sorted([*_FORMS, *_FACTORED_FORMS, 'transposed']))}, not {form!r}."
        )
    b, a = _tidied(b, a)
    order = max(len(b), len(a)) - 1
    highest = _HIGHEST_FACTORED_ORDER if form in _FACTORED_FORMS else _HIGHEST_ORDER
    if order > highest:
        raise ValueError(
            f"The {form} form is built up to order {highest}, and this filter has order {order}."
        )
    if form in ("tapped", "folded", "resonators") and len(a) > 1:
        raise ValueError(
            f"The {form} form is for FIR filters, but this one has feedback: a is more than a[0]."
        )
    if form in _FACTORED_FORMS:
        return _factored(_trimmed(b), a, form)
    name, build = _FORMS[form]
    # Trailing zeros matter only to the resonators, whose frequencies depend on the length.
    return _wired(name, build(b if form == "resonators" else _trimmed(b), a))


def _factored(b: Row, a: Row, form: str) -> Structure:
    """Built on neat roots, which save multipliers, unless only the exact ones give the right response."""
    name, build = _FACTORED_FORMS[form]
    poles = polynomials.roots(a)
    if stability.is_spoilt(a, poles):
        raise ValueError(
            f"This (b, a) is unstable, and rounding may be the only cause. {stability.USE_SECTIONS}"
        )
    omega = np.angle(stability.finite_probes(a, poles, len(b)))
    wanted = polynomials.response(b, a, np.exp(1j * omega))
    for solve, tolerance in ((neat_roots, _TOLERANCE), (exact_roots, 100 * _TOLERANCE)):
        structure = _wired(name, build(b, a, solve))
        if polynomials.misfit(structure.response(omega), wanted) <= tolerance:
            break
    else:
        raise ValueError(f"Rounding spoils the {form} form of this (b, a). {stability.USE_SECTIONS}")
    if form == "coupled" and not any(_complex_pole(each.a) for each in factors(np.ones(1), a, solve)[1]):
        raise ValueError('The coupled form needs complex poles, and this filter has none. Use "cascade".')
    return structure


def _wired(name: str, block: Block) -> Structure:
    entry, exit = (-_LEAD, 0), (block.exit[0] + _LEAD, block.exit[1])
    branches = [Branch(entry, (0, 0)), *block.branches, Branch(block.exit, exit)]
    branches = [branch._replace(gain=float(branch.gain)) for branch in pruned(branches, entry, exit)]
    return Structure(name, tuple(branches), entry, exit)


def _tidied(b: ArrayLike, a: ArrayLike) -> tuple[Row, Row]:
    top, bottom = normalised(b, a)
    bottom[np.abs(bottom) < 1e-15] = 0
    return tidy(top, 1e-15), _trimmed(bottom)


def _trimmed(row: Row) -> Row:
    return row[: max(np.flatnonzero(row), default=0) + 1]


def _cascade(b: Row, a: Row, solve: Solver, build: Callable[[Row, Row], Block] = blocks.direct2) -> Block:
    stages = zip(*factors(b, a, solve), strict=True)
    return blocks.series([blocks.chain(blocks.gain(gain), build(*section)) for gain, section in stages])


def _complex_pole(a: Row) -> complex | None:
    """The upper pole of a section, unless its poles are real."""
    height_squared = a[2] - a[1] ** 2 / 4 if len(a) == 3 else 0
    return complex(-a[1] / 2, np.sqrt(height_squared)) if height_squared > 1e-14 else None


def _coupled_section(b: Row, a: Row) -> Block:
    pole = _complex_pole(a)
    return blocks.coupled(b, pole) if pole else blocks.direct2(b, a)


def _bank(sections: list[Section]) -> Block:
    return blocks.parallel([blocks.direct2(_trimmed(b), _trimmed(a)) for b, a in sections])


def _folded(b: Row, a: Row) -> Block:
    lag = int(np.argmax(b != 0))
    h = b[lag:]
    for sign in (1, -1):
        if np.abs(h - sign * h[::-1]).max() <= 1e-12 * np.abs(h).max():
            fold = blocks.folded((h + sign * h[::-1]) / 2, sign)
            return blocks.chain(blocks.delay(lag), blocks.gain(1), fold) if lag else fold
    raise ValueError("The folded form needs linear phase: h(n) = h(N-1-n), or h(n) = -h(N-1-n), for every n.")


def _resonators(b: Row, a: Row) -> Block:
    length, H = len(b), np.fft.rfft(b)
    sections = []
    for k in np.flatnonzero(np.abs(H) >= 1e-12 * np.abs(H).max()):
        pole = np.exp(2j * np.pi * k / length)
        if 2 * k % length == 0:
            top, bottom = [H[k].real], [1, -pole.real]
        else:
            top, bottom = [2 * H[k].real, -2 * (H[k] / pole).real], [1, -2 * pole.real, 1]
        sections.append(Section(tidy(np.array(top)), tidy(np.array(bottom))))
    return blocks.chain(blocks.comb(length), blocks.gain(1 / length), _bank(sections))


_FORMS: dict[str, tuple[str, Callable[[Row, Row], Block]]] = {
    "direct1": ("Direct form I", blocks.direct1),
    "direct2": ("Direct form II", blocks.direct2),
    "tapped": ("Tapped delay line", lambda b, a: blocks.tapped(b)),
    "folded": ("Folded delay line", _folded),
    "resonators": ("Comb and resonators", _resonators),
}
_FACTORED_FORMS: dict[str, tuple[str, Callable[[Row, Row, Solver], Block]]] = {
    "cascade": ("Cascade", _cascade),
    "parallel": ("Parallel form", lambda b, a, solve: _bank(fractions(b, a, solve))),
    "coupled": ("Coupled form", lambda b, a, solve: _cascade(b, a, solve, _coupled_section)),
}
