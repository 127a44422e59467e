"""Build the course site from the stored outputs and the Markdown docs: python -m tools.site [FOLDER]"""

import sys
import tomllib
from pathlib import Path

from tools.site.build import ROOT, build

project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
folder = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site"
try:
    build(folder, project.get("urls", {}).get("Repository", ""))
except ValueError as error:
    sys.exit(str(error))
print(f"The site is ready: {folder / 'index.html'}")
