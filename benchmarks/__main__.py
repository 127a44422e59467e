"""Reproduce the figures in docs/performance.md: python -m benchmarks [NAME ...], on an idle machine."""

import os
import platform
import subprocess
import sys
from pathlib import Path

names = sorted(path.stem for path in Path(__file__).parent.glob("[!_]*.py"))
print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name in sys.argv[1:] or names:
    if name not in names:
        sys.exit(f"There is no benchmark {name!r}. Choose from: {', '.join(names)}.")
    print(f"\n## {name}", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
