"""The package's public names, and their docstrings as Markdown for the site."""

import importlib
import inspect
import pkgutil
import re
import textwrap
from collections.abc import Mapping
from typing import Any

import dsplab


def public_names() -> dict[str, dict[str, Any]]:
    """For each module that has any, what its `__all__` lists."""
    names = ["dsplab", *(each.name for each in pkgutil.walk_packages(dsplab.__path__, "dsplab."))]
    modules = [importlib.import_module(name) for name in names]
    return {
        module.__name__: {name: getattr(module, name) for name in module.__all__}
        for module in modules
        if getattr(module, "__all__", None)
    }


def methods(item: Any) -> dict[str, Any]:
    """The public methods and properties that a class defines itself. SymPy's hooks are class methods."""
    members = vars(item) if inspect.isclass(item) else {}
    return {
        name: member
        for name, member in members.items()
        if not name.startswith("_") and (inspect.isfunction(member) or isinstance(member, property))
    }


def page(module: str, items: Mapping[str, Any], labs: Mapping[str, str]) -> str:
    """One module's page. `labs` gives the address of each lab, by its slug."""
    parts = [f"# {module}", _markdown(inspect.getdoc(importlib.import_module(module)) or "", labs)]
    constants = []
    for name, item in items.items():
        if inspect.isfunction(item) or inspect.isclass(item):
            parts += [f"## {name}", _entry(name, item, labs)]
            for method, each in methods(item).items():
                if each.__doc__:  # otherwise it only overrides a method that is described elsewhere
                    parts += [f"### {name}.{method}", _entry(method, each, labs)]
        else:
            constants.append(f"{name} = {item!r}")
    if constants:
        parts += ["## Constants", _code("\n".join(constants), "python")]
    return "\n\n".join(parts) + "\n"


def _entry(name: str, item: Any, labs: Mapping[str, str]) -> str:
    text = _markdown(inspect.getdoc(item) or "", labs)
    if isinstance(item, property):
        return text
    bare = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(item).parameters.values()
        if each.name != "self"
    ]
    call = textwrap.fill(f"{name}{inspect.Signature(bare)}", 80, subsequent_indent="    ")
    return f"{_code(call, 'python')}\n\n{text}"


def _markdown(docstring: str, labs: Mapping[str, str]) -> str:
    prose, prompt, example = docstring.partition(">>>")
    # Outside code, a star is a complex conjugate or a power.
    prose = re.sub(r"(`+).*?\1|[*<]", lambda found: found[0] if found[1] else f"\\{found[0]}", prose)
    paragraphs = []
    for paragraph in prose.strip().split("\n\n"):
        heading, _, body = paragraph.partition(":\n")
        if heading == "Parameters":
            rows = re.sub(r"^    (\w[\w, ]*):", r"- `\1`:", body, flags=re.M)
            paragraph = "**Parameters**\n\n" + rows.replace("\n        ", " ")
        elif heading == "Returns":
            paragraph = "**Returns.** " + " ".join(body.split())
        elif paragraph.startswith("Taught in"):
            paragraph = re.sub(r"`(\w+)`", lambda slug: f"[{slug[1]}]({labs[slug[1]]})", paragraph)
        paragraphs.append(paragraph.replace("docs/authors.md", "[Writing a lab](../docs/authors.md)"))
    return "\n\n".join([*paragraphs, _code(prompt + example, "pycon") if prompt else ""])


def _code(text: str, language: str) -> str:
    return f"```{language}\n{text}\n```"
