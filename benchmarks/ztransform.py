"""Time per textbook-sized problem, beside SymPy's own partial fractions of the same transform.

Run with `python -m benchmarks.ztransform`. Each figure is the median CPU time of three runs from empty caches.
"""

import functools
import statistics
import sys
import time
from collections.abc import Callable

import sympy as sp

from dsplab.ztransform import forward, inverse, n, solve, u, z

SEQUENCES = {
    "two real poles, two-sided": 0.5 ** abs(n),
    "five-fold pole at 0.9": n**4 * 0.9**n * u(n),
    "triple complex pair": n**2 * 0.9**n * sp.cos(sp.pi * n / 3) * u(n),
    "order 6, surds": (sp.cos(sp.pi * n / 4) + 0.5**n * sp.sin(sp.pi * n / 6) + n) * u(n),
    "order 6, cosines of 1, 2, 1/2": 0.9**n * (sp.cos(n) + sp.sin(2 * n) + sp.cos(n / 2)) * u(n),
}


def seconds(job: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        sp.core.cache.clear_cache()
        for module in [
            module for name, module in sys.modules.items() if name.startswith("dsplab.ztransform")
        ]:
            for cached in [each for each in vars(module).values() if hasattr(each, "cache_clear")]:
                cached.cache_clear()
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return statistics.median(times)


def main() -> None:
    print(f"{'':32}{'forward':>9}{'inverse':>9}{'apart':>9}{'inverse / apart':>17}")
    for name, x in SEQUENCES.items():
        X, roc = forward(x)
        there, back = seconds(functools.partial(forward, x)), seconds(functools.partial(inverse, X, roc))
        row = f"{name:32}{there:8.2f}s{back:8.2f}s"
        if not X.has(sp.cos):  # with such coefficients `apart` runs for more than a minute
            peer = seconds(functools.partial(sp.apart, X, z))
            row += f"{peer:8.2f}s{back / peer:17.1f}"
        print(row, flush=True)
    resonant = seconds(lambda: solve([1], [1, -1, 1], n * sp.cos(sp.pi * n / 3), initial={-1: 1}))
    print(f"solve, order 6 with resonance: {resonant:.2f}s")


if __name__ == "__main__":
    main()
