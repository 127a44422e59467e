"""How many times longer the stage-keeping FFTs take than NumPy's."""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np

from dsplab.fourier import radix2


def seconds(call: Callable[[], object]) -> float:
    return min(timeit.repeat(call, number=1, repeat=30))


def main() -> None:
    print(f"{'N':>6} {'NumPy (µs)':>11} {'in time':>9} {'in frequency':>13}")
    for length in (2**4, 2**8, 2**12, 2**16):
        x = np.random.default_rng(0).normal(size=(length, 2)) @ [1, 1j]
        peer = seconds(partial(np.fft.fft, x))
        in_time = seconds(partial(lambda x: radix2(x).spectrum, x))
        in_frequency = seconds(partial(lambda x: radix2(x, decimation="frequency").spectrum, x))
        print(f"{length:6} {1e6 * peer:11.0f} {in_time / peer:8.1f}× {in_frequency / peer:12.1f}×")


if __name__ == "__main__":
    main()
