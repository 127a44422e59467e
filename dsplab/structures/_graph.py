"""The signal-flow graph. A node is a point on the page, and its value is the sum of what arrives there."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

Node = tuple[int, int]  # pixels to the right and upwards


class Branch(NamedTuple):
    """A straight arrow: a wire, a multiplier or a delay. A gain of -1 only turns an addition into a subtraction."""

    source: Node
    target: Node
    gain: float = 1.0
    delay: int = 0

    @property
    def multiplies(self) -> bool:
        return abs(self.gain) != 1


def arriving(branches: Iterable[Branch]) -> defaultdict[Node, list[Branch]]:
    found = defaultdict(list)
    for branch in branches:
        found[branch.target].append(branch)
    return found


def leaving(branches: Iterable[Branch]) -> defaultdict[Node, list[Branch]]:
    found = defaultdict(list)
    for branch in branches:
        found[branch.source].append(branch)
    return found


def reversed_arrows(branches: Iterable[Branch]) -> list[Branch]:
    return [branch._replace(source=branch.target, target=branch.source) for branch in branches]


def pruned(branches: Sequence[Branch], entry: Node, exit: Node) -> list[Branch]:
    """Without zero gains, or anything else that lies on no path from `entry` to `exit`."""
    live = [branch for branch in branches if branch.gain]
    useful = _reached(live, entry) & _reached(reversed_arrows(live), exit)
    return [branch for branch in live if branch.source in useful and branch.target in useful]


def _reached(branches: Sequence[Branch], start: Node) -> set[Node]:
    onward, seen, frontier = leaving(branches), {start}, [start]
    while frontier:
        new = {branch.target for branch in onward[frontier.pop()]} - seen
        seen |= new
        frontier += new
    return seen


def schedule(branches: Iterable[Branch]) -> list[Node]:
    """The nodes in an order in which one tick of the clock can compute them."""
    sorter: TopologicalSorter[Node] = TopologicalSorter()
    for branch in branches:
        sorter.add(branch.target, *([] if branch.delay else [branch.source]))
    return list(sorter.static_order())


def registers(branches: Iterable[Branch]) -> dict[Branch, range]:
    """Where each delay keeps its contents in the state, newest first."""
    places, used = {}, 0
    for branch in branches:
        if branch.delay:
            places[branch] = range(used, used + branch.delay)
            used += branch.delay
    return places
