"""The pieces that the forms are wired from. Each knows its own layout, so a graph is also its drawing."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from dsplab.structures._graph import Branch, Node
from dsplab.structures._sections import Row

# Pixels. A multiplier's branch is long enough for its label, and a delay's for its box.
_ACROSS, _DOWN, _TAP, _GAP = 110, 64, 100, 30
_ROW_WIDTH = 700


class Block(NamedTuple):
    """A network whose input is at (0, 0)."""

    branches: list[Branch]
    exit: Node

    def moved(self, x: int, y: int) -> "Block":
        def move(node: Node) -> Node:
            return node[0] + x, node[1] + y

        branches = [
            each._replace(source=move(each.source), target=move(each.target)) for each in self.branches
        ]
        return Block(branches, move(self.exit))

    @property
    def bottom(self) -> int:
        return min(min(branch.source[1], branch.target[1]) for branch in self.branches)


def _wire(*nodes: Node) -> list[Branch]:
    return [Branch(source, target) for source, target in pairwise(nodes) if source != target]


def gain(value: float) -> Block:
    end = (48 if value == 1 else _TAP, 0)
    return Block([Branch((0, 0), end, value)], end)


def delay(samples: int) -> Block:
    return Block([Branch((0, 0), (_TAP, 0), delay=samples)], (_TAP, 0))


def _delay_line(x: int, length: int) -> list[Branch]:
    return [Branch((x, -k * _DOWN), (x, -(k + 1) * _DOWN), delay=1) for k in range(length)]


def _taps(line: int, adders: int, gains: Row, first: int = 0) -> list[Branch]:
    """Multipliers from the delay line in one column to a rising chain of adders in another."""
    taps = [Branch((line, -k * _DOWN), (adders, -k * _DOWN), gains[k]) for k in range(first, len(gains))]
    return taps + _wire(*((adders, -k * _DOWN) for k in reversed(range(len(gains)))))


def direct1(b: Row, a: Row) -> Block:
    left, right, end = _ACROSS, _ACROSS + 2 * _GAP, 2 * _ACROSS + 2 * _GAP
    forward = _delay_line(0, len(b) - 1) + _taps(0, left, b)
    feedback = _delay_line(end, len(a) - 1) + _taps(end, right, -a, first=1)
    return Block(forward + _wire((left, 0), (right, 0), (end, 0)) + feedback, (end, 0))


def direct2(b: Row, a: Row) -> Block:
    if not a[1:].any():
        return Block(_delay_line(0, len(b) - 1) + _taps(0, _ACROSS, b), (_ACROSS, 0))
    line = _wire((0, 0), (_ACROSS, 0)) + _delay_line(_ACROSS, max(len(b), len(a)) - 1)
    return Block(line + _taps(_ACROSS, 0, -a, first=1) + _taps(_ACROSS, 2 * _ACROSS, b), (2 * _ACROSS, 0))


def coupled(b: Row, pole: complex) -> Block:
    """Two first-order loops, u and v, whose multipliers are the real and imaginary parts of the pole.

    With D = (z - p)² + q², the three outputs tapped are z(z - p)/D, (z - p)/D and q/D.
    """
    p, q = pole.real, pole.imag
    left, inner, middle, right = 0, 20, _ACROSS, 2 * _ACROSS
    u, u_old, v, v_old, below = 0, -_DOWN, -2 * _DOWN, -3 * _DOWN, -3 * _DOWN - 48
    branches = [
        *_wire((left, below), (left, u_old), (left, u), (middle, u)),
        Branch((middle, u), (middle, u_old), delay=1),
        Branch((middle, u_old), (left, u_old), p),
        Branch((middle, u_old), (middle, v), q),
        Branch((middle, v), (middle, v_old), delay=1),
        Branch((middle, v_old), (inner, v_old), p),
        *_wire((inner, v_old), (inner, v), (middle, v)),
        *_wire((middle, v_old), (middle, below)),
        Branch((middle, below), (left, below), -q),
        Branch((middle, u), (right, u), b[0]),
        Branch((middle, u_old), (right, u_old), b[1] + p * b[0]),
        Branch((middle, v_old), (right, v_old), (b[2] + p * (b[1] + p * b[0])) / q),
        *_wire((right, v_old), (right, u_old), (right, u)),
    ]
    return Block(branches, (right, 0))


def tapped(h: Row) -> Block:
    columns, sums = [k * _TAP for k in range(len(h))], -_ACROSS
    line = [Branch((x, 0), (after, 0), delay=1) for x, after in pairwise(columns)]
    taps = [Branch((x, 0), (x, sums), tap) for x, tap in zip(columns, h, strict=True)]
    return Block(line + taps + _wire(*((x, sums) for x in columns)), (columns[-1], sums))


def folded(h: Row, sign: int) -> Block:
    """A delay line that turns back on itself, so that the two samples that share a tap meet at one adder."""
    pairs, meet, back, sums, aside = len(h) // 2, -50, -100, -130 - _ACROSS, 26
    columns = [k * _ACROSS for k in range((len(h) + 1) // 2)]
    outward, homeward = [(x, 0) for x in columns], [(x, back) for x in reversed(columns[:pairs])]
    turn = columns[-1] + (0 if len(h) % 2 else _TAP)
    line = [Branch(*ends, delay=1) for ends in pairwise(outward)]
    if len(h) % 2:
        line += _wire(outward[-1], (turn, meet), (turn, back))
        line += [Branch(*ends, delay=1) for ends in pairwise([(turn, back), *homeward])]
    else:
        line += [*_wire(outward[-1], (turn, 0)), Branch((turn, 0), (turn, back), delay=1)]
        line += _wire((turn, back), homeward[0]) + [Branch(*ends, delay=1) for ends in pairwise(homeward)]
    for k, x in enumerate(columns):
        if k < pairs:
            line += [Branch((x, 0), (x, meet)), Branch((x, back), (x, meet), sign)]
        line += _wire((x, meet), (x + aside, meet), (x + aside, sums + _ACROSS))
        line.append(Branch((x + aside, sums + _ACROSS), (x + aside, sums), h[k]))
    return Block(line + _wire(*((x + aside, sums) for x in columns)), (columns[-1] + aside, sums))


def comb(length: int) -> Block:
    """1 - z^-length."""
    end, below = (_ACROSS, 0), (_ACROSS, -_DOWN)
    branches = [*_wire((0, 0), (0, -_DOWN)), Branch((0, -_DOWN), below, delay=length), Branch(below, end, -1)]
    return Block([Branch((0, 0), end), *branches], end)


def chain(*blocks: Block) -> Block:
    """One after another, in a single row."""
    whole = Block([], (0, 0))
    for block in blocks:
        placed = block.moved(*whole.exit)
        whole = Block(whole.branches + placed.branches, placed.exit)
    return whole


def series(blocks: Sequence[Block]) -> Block:
    """One after another, going on to a new row when the page is full."""
    whole = blocks[0]
    for block in blocks[1:]:
        x, y = whole.exit
        if x + block.exit[0] <= _ROW_WIDTH:
            whole = chain(whole, block)
            continue
        between, top = whole.bottom - _GAP, whole.bottom - _GAP - 48
        link = _wire((x, y), (x + _GAP, y), (x + _GAP, between), (0, between), (0, top))
        whole = chain(Block(whole.branches + link, (0, top)), block)
    return whole


def parallel(blocks: Sequence[Block]) -> Block:
    """One under another, fed from a line on the left and summed on the right."""
    inset, y = 48, 0
    right = max(block.exit[0] for block in blocks) + 2 * inset
    branches, rows = [], []
    for block in blocks:
        placed = block.moved(inset, y)
        branches += _wire((0, y), (inset, y)) + placed.branches + _wire(placed.exit, (right, y))
        rows.append(y)
        y = placed.bottom - 56
    feed, total = _wire(*((0, y) for y in rows)), _wire(*((right, y) for y in reversed(rows)))
    return Block(branches + feed + total, (right, 0))
