"""A notebook as a page to read: drawing folded, checks left out, and buttons that lead to the live lab."""

import re
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from dsplab import catalog

_MATHS = re.compile(r"\$[^$]+\$")


def for_reading(path: Path, github: str) -> NotebookNode:
    """`github` is OWNER/REPO, or "" if the repository has no address yet."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [
        cell for cell in notebook.cells if not cell.source.startswith(("lab.check(", "lab.progress("))
    ]
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _as_myst(cell.source)
        else:
            _fold_and_describe(cell)
    title, _, opening = notebook.cells[0].source.partition("\n")
    notebook.cells[0].source = f"{title}\n\n{_buttons(path, github)}\n{opening}"
    return notebook


def _as_myst(text: str) -> str:
    """Jupyter keeps the capitals in a heading's anchor, and lets a table's maths hold the column's bar."""
    text = re.sub(r"\]\(#[\w-]+\)", lambda link: link[0].lower(), text)

    def without_bars(row: re.Match[str]) -> str:
        return _MATHS.sub(lambda maths: maths[0].replace(r"\|", r"\Vert ").replace("|", r"\vert "), row[0])

    return re.sub(r"^\|.*", without_bars, text, flags=re.M)


def _fold_and_describe(cell: NotebookNode) -> None:
    options = cell.metadata["mystnb"] = {}
    if cell.metadata.get("jupyter", {}).get("source_hidden"):
        cell.metadata["tags"] = ["hide-input"]
        heading = cell.source.partition("\n")[0].removeprefix("# ")
        cell.metadata["mystnb"] = options = {"code_prompt_show": heading, "code_prompt_hide": heading}
    if cell.source.startswith("lab.ask("):
        cell.metadata["tags"] = ["remove-input"]
    alts = [output.get("metadata", {}).get("image/png", {}).get("alt") for output in cell.outputs]
    if any(alts):
        cell.metadata["mystnb"] = options | {"image": {"alt": " ".join(filter(None, alts))}}


def _buttons(path: Path, github: str) -> str:
    name = path.relative_to(catalog.LABS).as_posix()
    links = [f'<a href="{"../" * (name.count("/") + 1)}notebooks/{name}" download>Download</a>']
    note = "Here the explorers are only pictures. Run the notebook to move them, to listen, and to check answers."
    if github:
        links += [
            f'<a href="https://mybinder.org/v2/gh/{github}/HEAD?urlpath=lab/tree/labs/{name}">Open in Binder</a>',
            f'<a href="https://colab.research.google.com/github/{github}/blob/main/labs/{name}">Open in Colab</a>',
        ]
        note += f" In Colab, first run <code>%pip install -q git+https://github.com/{github}</code> in a new cell."
    return f'<div class="lab-buttons">{"".join(links)}<p>{note}</p></div>\n'
