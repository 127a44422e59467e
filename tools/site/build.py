"""Gather the site's sources in a temporary folder, laid out like the repository, and run Sphinx on them."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import nbformat

from dsplab import catalog
from tools import api
from tools.site import pages

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
MATHJAX = ROOT / "node_modules/mathjax/es5"
FRONT_PAGE = ROOT / "docs/tour.md"
MANUALS = ["students", "instructors", "textbook", "grading", "own-material", "authors"]
_STAMP = ".buildinfo"  # Sphinx leaves it in every site


def build(site: Path, repository: str = "") -> None:
    """`repository` is the course's address on GitHub. With it, each lab gets Binder and Colab buttons."""
    github = re.fullmatch(r"https://github\.com/([\w.-]+/[\w.-]+?)(?:\.git)?/?", repository)
    if repository and not github:
        raise ValueError(
            f"Binder and Colab need an address like https://github.com/OWNER/REPO, not {repository!r}."
        )
    if not MATHJAX.is_dir():
        raise ValueError(
            "The site serves its own copy of MathJax. Run `make site`, which fetches it with npm."
        )
    if site.exists() and any(site.iterdir()) and not (site / _STAMP).exists():
        raise ValueError(f"{site} holds something other than an earlier site, so it is left alone.")
    with tempfile.TemporaryDirectory() as temporary:
        source, built = Path(temporary, "source"), Path(temporary, "html")
        _gather(source, github[1] if github else "")
        command = [sys.executable, "-m", "sphinx", "--quiet", "--fail-on-warning", "--conf-dir", str(source)]
        if subprocess.call([*command, "--doctree-dir", f"{temporary}/doctrees", str(source), str(built)]):
            raise ValueError("The site was not built, because of the warnings above.")
        shutil.rmtree(site, ignore_errors=True)
        shutil.move(built, site)


def _gather(source: Path, github: str) -> None:
    shutil.copytree(ROOT / "docs", source / "docs", ignore=shutil.ignore_patterns(FRONT_PAGE.name))
    for file in (ROOT / "README.md", ROOT / "CONTRIBUTING.md", ROOT / "LICENSE", ROOT / "CITATION.cff"):
        shutil.copy(file, source)
    for page in source.rglob("*.md"):
        _write(page, re.sub(r"\]\((docs/)?tour\.md", "](/index.md", page.read_text(encoding="utf-8")))
    shutil.copy(HERE / "conf.py", source)
    shutil.copytree(HERE / "static", source / "static")
    shutil.copytree(MATHJAX / "output/chtml/fonts", source / "static/mathjax/output/chtml/fonts")
    shutil.copy(MATHJAX / "tex-chtml-full.js", source / "static/mathjax")

    for path in (catalog.INDEX, *catalog.notebooks().values()):
        _write(
            source / "downloads/notebooks" / path.relative_to(catalog.LABS), path.read_text(encoding="utf-8")
        )
        _write(source / path.relative_to(ROOT), nbformat.writes(pages.for_reading(path, github)))

    labs = {slug: f"../{_page(path)}.ipynb" for slug, path in catalog.notebooks().items()}
    modules = api.public_names()
    for module, items in modules.items():
        _write(source / f"api/{module}.md", api.page(module, items, labs))
    front = re.sub(r"\]\((?!\w+:|#)", "](docs/", FRONT_PAGE.read_text(encoding="utf-8"))
    _write(source / "index.md", "\n".join([front, *_contents(source, modules)]))


def _contents(source: Path, modules: Iterable[str]) -> Iterable[str]:
    """The sidebar. The chapters, and the order of their labs, are those of the index's last table."""
    yield _section("", ["Install <README>", "The course plan <labs/index>"])
    table = nbformat.read(catalog.INDEX, as_version=4).cells[-1].source
    for chapter in re.split(r"^\| \*\*", table, flags=re.M)[1:]:
        caption = ". ".join(re.findall(r"\w[^*|]*(?=\*\*)", chapter.partition("\n")[0])).removeprefix(
            "Chapter "
        )
        rows = re.findall(r"^\| \[(.*?)\]\((.*?)\.ipynb\)", chapter, flags=re.M)
        yield _section(caption, [f"{name} <labs/{page}>" for name, page in rows])
    for caption, folder in (("Problem sets", "problems"), ("Projects", "projects")):
        yield _section(caption, map(_page, catalog.notebooks(catalog.LABS / folder).values()))
    yield _section("Manuals", [f"docs/{name}" for name in MANUALS])
    rest = sorted({page.stem for page in source.glob("docs/*.md")} - {*MANUALS, "package"})
    yield _section("The package", [*(f"docs/{name}" for name in ["package", *rest]), "CONTRIBUTING"])
    yield _section("API reference", [f"api/{module}" for module in modules])


def _section(caption: str, entries: Iterable[str]) -> str:
    return "\n".join(
        ["```{toctree}", ":hidden:", f":caption: {caption}" * bool(caption), "", *entries, "```\n"]
    )


def _page(notebook: Path) -> str:
    return notebook.relative_to(ROOT).with_suffix("").as_posix()


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")
