"""The Wigner distribution's time and peak memory beside tftb's.

tftb is not a dependency. Without it, the peer is a direct loop over time.
"""

import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dsplab.quadratic import wigner

Transform = Callable[[NDArray[Any]], NDArray[Any]]


def ours(x: NDArray[Any]) -> NDArray[Any]:
    return wigner(x, fs=2).values  # at fs = 2 the scale is 1, as the peers have it


def direct_loop(x: NDArray[Any]) -> NDArray[Any]:
    products = np.zeros((len(x), len(x)), complex)
    for n in range(len(x)):
        reach = min(n, len(x) - 1 - n)
        m = np.arange(-reach, reach + 1)
        products[n, m] = x[n + m] * x[n - m].conj()
    return np.fft.fft(products).real.T


def find_peer() -> tuple[str, Transform]:
    try:
        from tftb.processing import WignerVilleDistribution
    except ImportError as error:
        return f"a direct loop, since tftb cannot be imported ({error})", direct_loop
    return "tftb's WignerVilleDistribution", lambda x: WignerVilleDistribution(x).run()[0]


def cost(call: Callable[[], object]) -> tuple[float, float]:
    """Milliseconds, and MiB at the peak."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return 1000 * min(timeit.repeat(call, number=1, repeat=7)), peak / 2**20


def main() -> None:
    name, peer = find_peer()
    print(f"The peer is {name}.")
    print(f"{'N':>5} {'ms':>8} {'peer':>8} {'faster':>7} {'MiB':>7} {'peer':>7} {'difference':>11}")
    for length in (128, 512, 2048):
        x = np.random.default_rng(0).normal(size=(length, 2)) @ [1, 1j]
        difference = np.abs(ours(x) - peer(x)).max()
        (ms, mib), (peer_ms, peer_mib) = cost(partial(ours, x)), cost(partial(peer, x))
        times = f"{ms:8.2f} {peer_ms:8.2f} {peer_ms / ms:6.1f}×"
        print(f"{length:5} {times} {mib:7.1f} {peer_mib:7.1f} {difference:11.0e}")


if __name__ == "__main__":
    main()
