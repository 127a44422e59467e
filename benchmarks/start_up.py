"""`import dsplab` beside `import numpy`, and each untouched lab's "Run All": its time and its kernel's memory."""

import json
import statistics
import subprocess
import sys
import time

from jupyter_client.manager import start_new_kernel

from dsplab import catalog

PEAK = "__import__('resource').getrusage(0).ru_maxrss / 1000"  # in MB, on Linux


def import_seconds(module: str) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", f"import {module}"], check=True)
    return time.perf_counter() - began


def run_all(slug: str) -> tuple[float, float]:
    cells = json.loads(catalog.notebooks()[slug].read_bytes())["cells"]
    manager, client = start_new_kernel(stderr=subprocess.DEVNULL)
    try:
        began = time.perf_counter()
        for source in ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"):
            reply = client.execute_interactive(
                source, user_expressions={"peak": PEAK}, output_hook=lambda _: None
            )
        return time.perf_counter() - began, float(
            reply["content"]["user_expressions"]["peak"]["data"]["text/plain"]
        )
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


if __name__ == "__main__":
    ours, numpy = (
        statistics.median(import_seconds(module) for _ in range(9)) for module in ("dsplab", "numpy")
    )
    print(f"import dsplab {1000 * ours:.0f} ms, import numpy {1000 * numpy:.0f} ms: {ours / numpy:.2f}x")
    results = {slug: run_all(slug) for slug in sys.argv[1:] or catalog.notebooks()}
    for column, unit in enumerate(("s", "MB")):
        worst = max(results, key=lambda slug: results[slug][column])
        median = statistics.median(result[column] for result in results.values())
        print(
            f"{len(results)} labs: median {median:.1f} {unit}, most {results[worst][column]:.1f} {unit} ({worst})"
        )
