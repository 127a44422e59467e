"""Write a lab with its model answers in place of the stubs."""

import ast
import json
import re
from collections.abc import Collection
from fractions import Fraction
from pathlib import Path
from typing import Any

from dsplab.exercises.checks import Checks

_STUDENT = "model"  # whose problems a solved set shows
_ID = re.compile(r"""\bstudent\s*=\s*(""|'')""")


def answer_marker(name: str) -> str:
    """How the Markdown cell for a written answer begins."""
    return f"**Your answer ({name.replace('_', ' ')}):**"


def defined_name(statement: ast.stmt) -> str | None:
    """The name that a `def` or a plain assignment binds."""
    match statement:
        case ast.FunctionDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]):
            return name
    return None


def _model_answers(solutions: Path, names: Collection[str], notebook_code: str) -> dict[str, str]:
    """Each answer's source, with the helpers just above it and the imports that the notebook lacks."""
    if not names:
        return {}
    source = solutions.read_text(encoding="utf-8-sig")
    lines, answers, imports, start = source.splitlines(), {}, [], 0
    for position, statement in enumerate(ast.parse(source, str(solutions)).body):
        if isinstance(statement, ast.Import | ast.ImportFrom):
            imports.append(statement)
        elif (name := defined_name(statement)) and name in names:
            code = "\n".join(lines[start : statement.end_lineno]).strip()
            needed = [
                ast.unparse(line)
                for line in imports
                if ast.unparse(line) not in notebook_code.splitlines()
                and any(re.search(rf"\b{(a.asname or a.name).split('.')[0]}\b", code) for a in line.names)
            ]
            answers[name] = "\n\n\n".join(filter(None, ["\n".join(needed), code]))
        elif position or not isinstance(statement, ast.Expr):  # a helper, not the docstring
            continue
        start = statement.end_lineno or start
    if missing := [name for name in names if name not in answers]:
        raise ValueError(f"{solutions} has no model answer called {missing[0]}.")
    return answers


def _literal(answer: Any) -> str:
    if isinstance(answer, tuple):
        return f"({', '.join(map(_literal, answer))}{',' * (len(answer) == 1)})"
    if hasattr(answer, "tolist"):
        answer = answer.tolist()
    if isinstance(answer, list):
        return f"[{', '.join(map(_literal, answer))}]"
    if isinstance(answer, float | complex):
        return f"{answer:.6g}"
    return str(answer) if isinstance(answer, Fraction) else repr(answer)


def solved(notebook_path: Path, solutions: Path, checks: Checks) -> str:
    """The notebook's text with every answer filled in, and no outputs, since the stored ones show the stubs."""
    notebook = json.loads(notebook_path.read_bytes())
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"])
    code_cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    variants = {
        name: checks.problems[name].draw(_STUDENT)[1] for name in checks.exercises if name in checks.problems
    }
    authored = [name for name in [*checks.exercises, *checks.written] if name not in variants]
    answers = _model_answers(solutions, authored, code_cells[0]["source"])
    answers |= {name: f"{name} = {_literal(variant.answer)}" for name, variant in variants.items()}
    if variants and not any(_ID.search(cell["source"]) for cell in code_cells):
        raise ValueError(f'{notebook_path} has problems, so its Lab(...) line needs student="".')
    for cell in code_cells:
        cell |= {"outputs": [], "execution_count": None}
        try:
            statements = ast.parse(cell["source"]).body
        except SyntaxError:  # IPython's own syntax: not an answer cell
            continue
        lines = cell["source"].splitlines()
        for statement in reversed(statements):
            if (name := defined_name(statement)) in checks.exercises and name in answers:
                lines[statement.lineno - 1 : statement.end_lineno] = [answers.pop(name)]
        cell["source"] = _ID.sub(f'student="{_STUDENT}"', "\n".join(lines)) if variants else "\n".join(lines)
        for name, variant in variants.items():
            if cell["source"].startswith(f'lab.check("{name}"'):
                worked = {"cell_type": "markdown", "metadata": {}, "source": f"**Solution.** {variant.steps}"}
                worked |= {"id": f"solution-{name}"[:64]} if "id" in cell else {}
                notebook["cells"].insert(notebook["cells"].index(cell) + 1, worked)
    for cell in notebook["cells"]:
        for name in checks.written:
            if cell["source"].startswith(answer_marker(name)) and name in answers:
                assignment = ast.parse(answers.pop(name)).body[-1]
                assert isinstance(assignment, ast.Assign)
                cell["source"] = f"{answer_marker(name)} {ast.literal_eval(assignment.value).strip()}"
        cell["source"] = cell["source"].splitlines(keepends=True)
    if answers:
        raise ValueError(f"{notebook_path} has no stub or answer cell for {next(iter(answers))}.")
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
