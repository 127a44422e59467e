"""One second of 8 kHz sound through each order-8 structure, beside lfilter."""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import signal

from dsplab.structures import Fixed, realize


def milliseconds(call: Callable[[], object]) -> float:
    return 1000 * min(timeit.repeat(call, number=1, repeat=9))


def main() -> None:
    x = np.random.default_rng(0).uniform(-0.5, 0.5, 8000)
    iir, fir = signal.ellip(8, 0.5, 60, 0.3), (signal.firwin(9, 0.3), [1.0])
    filters = dict.fromkeys(["direct1", "direct2", "transposed", "cascade", "parallel", "coupled"], iir)
    filters |= dict.fromkeys(["tapped", "folded", "resonators"], fir)
    print(f"{'form':<11} {'lfilter (ms)':>12} {'floating point':>20} {'fixed point':>20}")
    for form, (b, a) in filters.items():
        peer = milliseconds(partial(signal.lfilter, b, a, x))
        structure = realize(b, a, form)
        floating = milliseconds(partial(structure.filter, x))
        fixed = milliseconds(partial(structure.quantized(Fixed(7, 16)).filter, x, arithmetic=Fixed(8, 15)))
        cells = (f"{time:.1f} ms ({time / peer:.0f}×)" for time in (floating, fixed))
        print(f"{form:<11} {peer:12.3f}", *(f"{cell:>20}" for cell in cells))


if __name__ == "__main__":
    main()
