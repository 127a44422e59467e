"""Decide which cells to run, and where among them to try each answer.

An answer is tried where the student's own check stands, so that it sees the variables that it saw there.
"""

import ast
import builtins
import re
import symtable
import warnings
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from dsplab.exercises.solve import defined_name
from dsplab.grading.notebook import Cell

# Code that reaches variables without naming them: no cell can be proved unnecessary.
_DYNAMIC = re.compile(
    r"\b(eval|exec|globals|locals|vars|dir|get_ipython|__main__|modules|In|Out|_\d+)\b|import \*"
)
# Calls that change a library's own state, which no variable shows.
_SHARED_STATE = re.compile(
    r"random\.(?!default_rng|Generator)|\bset(err|_printoptions|attr)\b|\.dps\b|^\s*[%!]", re.M
)


@dataclass(frozen=True, eq=False)
class Code:
    """A cell to run. `number` is its place in the notebook; 0 is the lab's own set-up."""

    number: int
    source: str
    issued: bool  # identical to a cell of the lab as handed out
    binds: frozenset[str]
    uses: frozenset[str]
    imports: frozenset[str]
    statements: tuple[ast.stmt, ...] | None  # None if it is not plain Python

    def definitions(self, answers: Collection[str]) -> str:
        """What is worth saving from a cell that fails: imports, functions, constants and answers."""
        kept = [s for s in self.statements or () if _only_defines(s) or defined_name(s) in answers]
        return "\n".join(map(ast.unparse, kept)) if len(kept) < len(self.statements or ()) else ""

    @property
    def harmless(self) -> bool:
        return self.statements is not None and all(map(_only_defines, self.statements))


Step = Code | str  # a cell, or the name of an answer to try


def _only_defines(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.Assign) and defined_name(statement):
        return not any(isinstance(node, ast.Call) for node in ast.walk(statement))
    return isinstance(statement, ast.FunctionDef | ast.ClassDef | ast.Import | ast.ImportFrom)


def _stub_name(statement: ast.stmt) -> str | None:
    if isinstance(statement, ast.FunctionDef):
        idle = all(isinstance(s, ast.Expr) and isinstance(s.value, ast.Constant) for s in statement.body)
        return statement.name if idle else None
    return defined_name(statement) if ast.unparse(statement).endswith("= ...") else None


def _scopes(table: symtable.SymbolTable) -> Iterator[symtable.SymbolTable]:
    yield table
    for child in table.get_children():
        yield from _scopes(child)


def _analyse(number: int, source: str, issued: bool) -> Code:
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = tuple(ast.parse(source).body)
            top = symtable.symtable(source, "cell", "exec")
        ast.unparse(ast.Module(list(statements), []))
    except (SyntaxError, ValueError, RecursionError, MemoryError):  # an error, or IPython's own syntax
        bound = re.findall(r"(?m)^\s*(?:%time +)?(?:def +|class +|(?=\w+ *=(?!=)))(\w+)", source)
        words = frozenset(re.findall(r"[^\W\d]\w*", source))
        return Code(number, source, issued, frozenset(bound), words, frozenset(), None)
    symbols = [s for scope in _scopes(top) for s in scope.get_symbols() if scope is top or s.is_global()]
    binds = frozenset(s.get_name() for s in symbols if s.is_assigned() or s.is_imported())
    updates = (
        node for statement in statements for node in ast.walk(statement) if isinstance(node, ast.AugAssign)
    )
    changed = {node.target.id for node in updates if isinstance(node.target, ast.Name)}
    uses = frozenset(s.get_name() for s in symbols if s.is_referenced()) | (changed & binds)
    imports = frozenset(s.get_name() for s in symbols if s.is_imported() and not s.is_assigned())
    return Code(number, source, issued, binds, uses, imports, statements)


class Plan:
    """The runnable cells of one submission, and the order in which to run them and try the answers."""

    def __init__(self, cells: Sequence[Cell], issued: Sequence[Cell], answers: Sequence[str]) -> None:
        self.answers = answers
        self._cells, self._issued = cells, set(issued)
        self.stubs: set[str] = set()
        setup = next((cell.source for cell in issued if cell.kind == "code"), "")
        self.code = list(self._setup(setup))
        for number, cell in enumerate(cells, start=1):
            if cell.kind == "code" and cell.source and cell.source != setup:
                code = _analyse(number, cell.source, cell in self._issued)
                stubs = {_stub_name(statement) for statement in code.statements or ()}
                if stubs and stubs <= set(answers):  # left behind by a copy, it must not undo the real answer
                    self.stubs |= set(filter(None, stubs))
                else:
                    self.code.append(code)

    @staticmethod
    def _setup(source: str) -> Iterator[Code]:
        """The lab's first cell always runs, whatever became of it; line by line, so that imports can be left out."""
        whole = _analyse(0, source or "import numpy as np\nimport dsplab\nlab = dsplab.Lab('')", True)
        if whole.statements is None:
            yield whole
        for statement in whole.statements or ():
            yield _analyse(0, ast.unparse(statement), True)

    @property
    def untouched(self) -> bool:
        """Nothing was written in any code cell, so there is nothing to run."""
        return all(code.issued and not code.binds & set(self.answers) for code in self.code)

    def steps(self, *, run_all: bool) -> list[Step]:
        needed = self.code if run_all else self._needed()
        places = {name: self._place(name) for name in self.answers}
        steps: list[Step] = []
        for index, code in enumerate(self.code):
            steps += [code] * (code in needed) + [name for name in self.answers if places[name] == index]
        last = max((index for index, step in enumerate(steps) if isinstance(step, str)), default=-1)
        return steps if run_all else steps[: last + 1]

    def _place(self, name: str) -> int:
        """The index of the cell after which the answer is tried."""
        binding = max(
            (i for i, code in enumerate(self.code) if name in code.binds), default=len(self.code) - 1
        )
        check = re.compile(rf"""\.check\(\s*["']{re.escape(name)}["']""")
        for index in range(binding, len(self.code)):
            if check.search(self.code[index].source):
                return index
        while binding + 1 < len(self.code) and not self.code[binding + 1].issued:
            binding += 1
        return binding

    def _needed(self) -> list[Code]:
        """The student's cells, and every issued cell that shares a variable with them, however indirectly."""
        needed = [
            c
            for c in self.code
            if not c.issued or c.binds & set(self.answers) or _SHARED_STATE.search(c.source)
        ]
        if any(_DYNAMIC.search(c.source) or {"_", "__"} & (c.uses - c.binds) for c in needed):
            return self.code
        variables = {name for code in self.code for name in code.binds - code.imports} - {"lab"}
        while True:
            wanted = {name for code in needed for name in code.binds | code.uses}
            more = [c for c in self.code if c not in needed and (c.binds | (c.uses & variables)) & wanted]
            if not more:
                return needed
            needed += more

    def alone(self, name: str) -> list[Step]:
        """Only the cells that one answer is built from, wherever they stand, and then the answer."""
        place = self._place(name)
        earlier, later = self.code[: place + 1], self.code[place + 1 :]
        chosen: list[Code] = []
        wanted, seen = {name}, set[str]()
        while wanted:
            variable = wanted.pop()
            seen.add(variable)
            sources = [code for code in earlier if variable in code.binds or _fills(code, variable)]
            if not any(variable in code.binds for code in sources) and not hasattr(builtins, variable):
                sources += [code for code in later if variable in code.binds][:1]
            chosen += sources
            wanted |= {used for code in sources for used in code.uses} - seen
        return [*(code for code in self.code if code in chosen), name]

    def could_fare_better_alone(self, name: str) -> bool:
        """Did other code of the student's run first, or is something that it needs defined further down?"""
        before = set(self.code[: self._place(name) + 1])
        alone = {step for step in self.alone(name) if isinstance(step, Code)}
        return bool(alone - before) or any(not (code.issued or code.harmless) for code in before - alone)

    def text_cell_with(self, name: str) -> int | None:
        """The number of a Markdown or raw cell that holds what looks like this answer."""
        definition = re.compile(rf"(?m)^\s*(def +{re.escape(name)}\s*\(|{re.escape(name)}\s*=(?!=))")
        cells = enumerate(self._cells, start=1)
        return next(
            (
                n
                for n, cell in cells
                if cell.kind == "text" and cell not in self._issued and definition.search(cell.source)
            ),
            None,
        )


def _fills(code: Code, variable: str) -> bool:
    """Does the cell change the variable in place, as in `taps[3] = 1` or `taps.append(1)`?"""
    return bool(
        re.search(
            rf"(?m)^\s*{re.escape(variable)}(\[.*\]\s*[-+*/]?=(?!=)|\.(append|extend|update|sort)\()",
            code.source,
        )
    )
