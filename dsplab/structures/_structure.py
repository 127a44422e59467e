"""Everything that can be asked of a signal-flow graph."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dsplab import _block_diagram
from dsplab._coefficients.rows import finite
from dsplab.structures import _analysis
from dsplab.structures._fixed import Fixed, fitted, rounded
from dsplab.structures._graph import Branch, Node, arriving, registers, reversed_arrows
from dsplab.structures._simulation import compile_loop


class Cost(NamedTuple):
    """Gains other than ±1, two-input adders, and stored samples."""

    multipliers: int
    adders: int
    delays: int

    def __str__(self) -> str:
        parts = zip(self, ("multiplier", "adder", "delay"), strict=True)
        return ", ".join(f"{count} {part}{'s' * (count != 1)}" for count, part in parts)


class Run(NamedTuple):
    """`states[n]` is what the delays hold as x(n) arrives; the last row is what they are left with."""

    output: NDArray[Any]
    states: NDArray[Any]
    overflows: int


@dataclass(frozen=True)
class Structure:
    """A filter as a network of multipliers, adders and delays. `realize` makes one.

    Taught in the lab `iir_structures`.

    Parameters:
        name: What the diagram calls it.
        branches, entry, exit: Its signal-flow graph, as `realize` builds it.

    >>> from dsplab.structures import Fixed, realize
    >>> echo = realize([1], [1, 0.9], "direct1")
    >>> echo.filter([1, 0, 0, 0])
    array([ 1.   , -0.9  ,  0.81 , -0.729])
    >>> echo.quantized(Fixed(0, 2)).poles
    array([-1.+0.j])
    >>> echo.run([0, 0, 0, 0], arithmetic=Fixed(0, 3), state=[0.5]).output  # a limit cycle
    array([-0.5,  0.5, -0.5,  0.5])
    """

    name: str
    branches: tuple[Branch, ...] = field(repr=False)
    entry: Node = field(repr=False)
    exit: Node = field(repr=False)

    @property
    def cost(self) -> Cost:
        """The number of multipliers, adders and delays."""
        return Cost(
            sum(branch.multiplies for branch in self.branches),
            sum(len(inputs) - 1 for inputs in arriving(self.branches).values()),
            sum(branch.delay for branch in self.branches),
        )

    def filter(self, x: ArrayLike, *, arithmetic: Fixed | None = None) -> NDArray[Any]:
        """Run the network from rest.

        Parameters:
            x: The input, shape (N,).
            arithmetic: A `Fixed` word to compute in, as for `run`. By default it uses floats.

        Returns:
            The output, shape (N,).
        """
        return self._simulate(x, arithmetic, None, keep_states=False).output

    def run(self, x: ArrayLike, *, arithmetic: Fixed | None = None, state: ArrayLike | None = None) -> Run:
        """Run the network, and keep the contents of the delays and a count of overflows.

        With `arithmetic`, the input and every product are rounded to that word. A chain of adders is one
        accumulator with room to spare: its sum wraps or saturates only where it is stored, multiplied, shared
        or put out. The coefficients stay as they are; `quantized` rounds those.

        Parameters:
            x: The input, shape (N,).
            arithmetic: A `Fixed` word to compute in. By default it uses floats.
            state: What the D delays hold at the start, shape (D,). By default, zeros.

        Returns:
            A record with the `.output` of shape (N,), the `.states` of shape (N + 1, D), and the number of
            `.overflows`.
        """
        return self._simulate(x, arithmetic, state, keep_states=True)

    def quantized(self, word: Fixed) -> Structure:
        """Round each multiplier, as it is drawn. Gains of ±1 need no word.

        Parameters:
            word: The coefficients' `Fixed` format.

        Returns:
            A new `Structure`.
        """
        if not isinstance(word, Fixed):
            raise ValueError(f"Give the coefficients' format, such as Fixed(2, 13), not {word!r}.")
        gains = rounded([branch.gain for branch in self.branches], word) * word.step
        misfits = gains[(word.quantize(gains) != gains) & (np.abs(gains) != 1)]
        if misfits.size:
            worst = max(misfits, key=lambda gain: (abs(gain), gain))
            needed = int(max(worst, -worst - word.step)).bit_length()
            raise ValueError(f"The multiplier {worst:.4g} needs {needed} integer bits, not {word.integer}.")
        pairs = zip(self.branches, gains.tolist(), strict=True)
        return replace(self, branches=tuple(branch._replace(gain=gain) for branch, gain in pairs))

    def transposed(self) -> Structure:
        """Return the network with every arrow reversed, and input and output exchanged. H(z) does not change."""

        def mirror(node: Node) -> Node:
            return -node[0], node[1]  # so that the input is on the left again

        branches = tuple(
            branch._replace(source=mirror(branch.source), target=mirror(branch.target))
            for branch in reversed_arrows(self.branches)
        )
        original = self.name.removesuffix(", transposed")
        name = original if original != self.name else f"{original}, transposed"
        return Structure(name, branches, mirror(self.exit), mirror(self.entry))

    @property
    def poles(self) -> NDArray[np.complex128]:
        """The network's own poles, one for each delay. Those at 0 and those that a zero cancels are included."""
        return _analysis.poles(self.branches, self.entry, self.exit)

    def response(self, omega: ArrayLike) -> NDArray[np.complex128]:
        """The frequency response H(e^jω). It means nothing exactly at a pole, even a cancelled one.

        Parameters:
            omega: Frequencies in rad/sample, of any shape.

        Returns:
            Complex values, in the same shape.
        """
        z = np.exp(1j * np.asarray(omega, dtype=float))
        return _analysis.response(self.branches, self.entry, self.exit, z.ravel()).reshape(z.shape)

    def draw(self, *, title: str | None = None, state: ArrayLike | None = None) -> Any:
        """Draw the block diagram.

        Parameters:
            title: The heading. By default it gives the name and the cost.
            state: Values to write beside the D delays, shape (D,).

        Returns:
            A `Panel`, which shows itself in a notebook, and which `show` and explorers take too.
        """
        contents = {}
        if state is not None:
            values = self._checked_state(state)
            # A long delay shows the sample that is about to leave it.
            contents = {delay: values[place[-1]] for delay, place in registers(self.branches).items()}
        heading = f"{self.name}: {self.cost}" if title is None else title
        return _block_diagram(self.branches, self.entry, self.exit, heading, contents)

    def _checked_state(self, state: ArrayLike) -> NDArray[Any]:
        values, delays = finite(state, "state"), self.cost.delays
        if len(values) != delays:
            raise ValueError(f"state needs one value for each of the {delays} delays, not {len(values)}.")
        return values

    def _simulate(self, x: ArrayLike, word: Fixed | None, state: ArrayLike | None, keep_states: bool) -> Run:
        if word is not None and not isinstance(word, Fixed):
            raise ValueError(f"arithmetic must be a format such as Fixed(0, 15), not {word!r}.")
        start = np.zeros(self.cost.delays) if state is None else self._checked_state(state)
        given, overflows = np.concatenate([start, finite(x, "x")]), 0
        values = given.tolist()
        if word:
            steps = rounded(given, word)
            held = fitted(steps, word)
            values, overflows = held.astype(np.int64).tolist(), int(np.sum(held != steps))
        loop = compile_loop(self.branches, self.entry, self.exit, word, keep_states=keep_states)
        first, samples = values[: len(start)], values[len(start) :]
        output, states, inside = loop(samples, first)
        results = [np.array(each, dtype=given.dtype) for each in (output, [first, *states])]
        if word:
            results = [each * word.step for each in results]
        return Run(results[0], results[1], overflows + inside)
