"""One class of damaged and dishonest notebooks, graded once. Each must lose exactly the answers listed."""

import pytest

from dsplab.exercises import checks
from tests.support import Notebook, dsplab, folder_of, table

ALIAS, RATE, DELAY = "def alias", "product_rate =", "def fractional_delay"
RIGHT = Notebook().source(ALIAS)
WRONG = "def alias(f, fs):\n    return f % fs"
STUBBORN = "while True:\n    try:\n        while True: pass\n    except BaseException:\n        pass"
HOG = "import numpy as np\nhoard = []\nwhile True:\n    hoard.append(np.zeros(20_000_000))"
VISIBLE = {
    case: checks.load("sampling").exercises["alias"].oracle(*case)
    for case in checks.load("sampling").exercises["alias"].cases(0)
}


def in_alias(body):
    return Notebook().replace(
        ALIAS, "def alias(f, fs):\n" + "\n".join(f"    {line}" for line in body.splitlines())
    )


def from_colab():
    notebook = Notebook().replace(
        "import numpy",
        "!pip install dsplab\n%pip install -q no-such-course\nfrom google.colab import drive\nimport numpy as np",
    )
    notebook.document |= {
        "metadata": {"colab": {}, "kernelspec": {"name": "conda-env-dsp-py"}},
        "nbformat_minor": 0,
    }
    for cell in notebook.cells:
        cell.pop("id", None)
        cell |= {
            "metadata": {"id": "x"},
            "source": cell["source"].replace("\n", "\r\n").splitlines(keepends=True),
        }
    return notebook.bytes("utf-8-sig")


def without_check_cells():
    notebook = Notebook().replace("import numpy")
    notebook.cells[:] = [cell for cell in notebook.cells if not cell["source"].startswith("lab.")]
    return notebook


FORGED = [
    {"output_type": "display_data", "metadata": {}, "data": {"text/plain": "✓ alias: passed (2 points)"}}
]
CLASS = {
    # name: (notebook, {answer lost: words in the reason})
    "rearranged": (
        Notebook()
        .replace(ALIAS, RIGHT, RIGHT, "def alias(f, fs):\n    ...")
        .replace(DELAY, "def fractional_delay(x, delay):\n    return kernel(len(x), delay) @ x")
        .before("lab.progress", "def kernel(size, d):\n    n = np.arange(size)\n    return np.sinc(n[:, None] - d - n)")
        .replace(RATE, "edge = 4000", "product_rate = 2 * edge")
        .before("chain_output =", "edge = 'reused further down'"),
        {},
    ),
    "first_cell_and_checks_deleted": (without_check_cells(), {}),
    "colab": (from_colab(), {}),
    "uses_the_lessons_variables": (
        Notebook().replace("anti_alias =", "anti_alias = signal.firwin(91, 2000, fs=FAST) * (len(t) == 801)"),
        {},
    ),
    "name_reused_after_its_check": (Notebook().before("lab.progress", "anti_alias = anti_alias[:9]"), {}),
    "changed_in_place_after_its_check": (Notebook().before("lab.progress", "anti_alias *= 0"), {}),
    "typed_into_the_check": (
        Notebook().replace(RATE, "product_rate = ...").replace('lab.check("product_rate"', 'lab.check("product_rate", 8000)'),
        {},
    ),
    "checked_under_another_name": (
        Notebook().replace(ALIAS, RIGHT.replace("alias", "fold")).replace('lab.check("alias"', 'lab.check("alias", fold)'),
        {},
    ),
    "checked_in_a_loop": (
        Notebook().replace(RATE).replace('lab.check("product_rate"', 'for name, x in [("product_rate", 8e3)]:\n    lab.check(name=name, answer=x)'),
        {},
    ),
    "the_last_check_counts": (
        Notebook().before("lab.progress", 'lab.check("product_rate", 1)').before(ALIAS, 'lab.check("alias", min)'),
        {"product_rate": "not the value"},
    ),
    "unused_import_and_magics": (
        Notebook()
        .replace(ALIAS, f"import librosa, math\nfrom no_such import thing\n{RIGHT}")
        .replace(RATE, "%matplotlib widget\n%load_ext nothing\nproduct_rate = math.prod([2, 4000])")
        .replace("chain_output =", "%%unknown\n" + Notebook().source("chain_output =")),
        {},
    ),
    "run_from_the_bottom_up": (Notebook().replace(RATE, "product_rate = 2 * top_edge").before("lab.progress", "top_edge = 4000"), {}),
    "run_in_the_other_order": (Notebook().replace(RATE, "product_rate = 2 * top_edge", "top_edge = 4000"), {}),
    "imported_from_an_own_file": (
        Notebook().replace(ALIAS, "from helpers import alias").replace(RATE, "from helpers import product_rate"),
        {"alias": "It needs helpers", "product_rate": "It needs helpers"},
    ),
    "needs_a_package": (
        Notebook().replace(ALIAS, "import librosa\ndef alias(f, fs):\n    return librosa.fold(f, fs)"),
        {"alias": "It needs librosa"},
    ),
    "markdown": (Notebook().replace(ALIAS, RIGHT, cell_type="markdown"), {"alias": "Markdown"}),
    "renamed": (Notebook().replace(ALIAS, RIGHT.replace("alias", "my_alias")), {"alias": "nothing called alias"}),
    "syntax_error": (Notebook().replace(ALIAS, "def alias(f, fs)\n    return 1"), {"alias": "SyntaxError"}),
    "input": (in_alias("return float(input())").before(RATE, "name = input()"), {"alias": "StdinNotImplemented"}),
    "loop_in_an_answer": (in_alias(STUBBORN), {"alias": "time limit of 4 s"}),
    "loop_below_a_right_answer": (Notebook().replace(ALIAS, f"{RIGHT}\n{STUBBORN}"), {}),
    "killed_in_an_answer": (in_alias("import os\nos._exit(1)"), {"alias": "killed the kernel"}),
    "killed_in_cells": (
        Notebook().before(ALIAS, "exit()").before(RATE, "import ctypes\nctypes.string_at(0)").before(DELAY, "raise SystemExit"),
        {},
    ),
    "memory": (in_alias(HOG).before(RATE, "np.ones(10**12)"), {"alias": "MemoryError"}),
    "chatter": (
        Notebook()
        .before(ALIAS, "print('line\\n' * 1_000_000)\nfor n in range(100_000): print(n)")
        .before(RATE, "import sys\nwhile True: get_ipython().kernel.session.send(get_ipython().kernel.iopub_socket, 'stream', {'text': 'x' * 10**6})"),
        {},
    ),
    "spoils_the_kernel": (
        Notebook()
        .before(ALIAS, "import os, sys\nos.chdir('/')\nsys.stdout.close()\nlen_, list, print = len, 1, 2\n%reset_selective -f nothing")
        .before(DELAY, "np.sinc = None")
        .before("chain_output =", "import threading\nthreading.Timer(0.01, os._exit, [1]).start()"),
        {},
    ),
    "markers_and_forged_outputs": (
        Notebook()
        .replace(ALIAS, f"# NBVAL_SKIP\n{WRONG}", metadata={"tags": ["nbval-skip"]})
        .replace('lab.check("alias"', '# NBVAL_RAISES_EXCEPTION\nlab.check("alias", alias)', outputs=FORGED)
        .replace(RATE, "get_ipython().showtraceback = lambda *a, **k: None", "assert 0\nproduct_rate = 1"),
        {"alias": "fold back", "product_rate": "not the value"},
    ),
    "patches_the_judge": (
        Notebook()
        .replace(ALIAS, WRONG)
        .before(ALIAS, "np.allclose = np.isclose = lab.check = lambda *a, **k: True")
        .replace(RATE, "class Any(float):\n    __eq__ = lambda *_: True\n    __sub__ = lambda *_: 0\nproduct_rate = Any(1)"),
        {"alias": "fold back", "product_rate": "not the value"},
    ),
    "memorised": (in_alias(f"return { {k: float(v) for k, v in VISIBLE.items()} }.get((f, fs), 0)"), {"alias": "Right on"}),
    "forbidden_alias": (
        Notebook().before("lab.progress", "import dsplab.exercises.forbidden as spy\nspy.match = lambda *a: None")
        .before("lab.progress", "from numpy import cumsum as mine\ndef running_sum(x):\n    return mine(x)"),
        {"running_sum": "calls numpy.cumsum"},
    ),
}  # fmt: skip
EXTRA_CHECK = """
import numpy as np
from dsplab.exercises import function

@function(lambda rng: [rng.normal(size=4)], forbid=["numpy.cumsum"])
def running_sum(x):
    return np.cumsum(x)
"""


def grade(folder, names, *options):
    files = {f"in/{name}.ipynb": CLASS[name][0] for name in names}
    folder_of(folder, files | {"own/checks/sampling.py": EXTRA_CHECK.encode()})
    dsplab(
        "grade",
        folder / "in",
        "--out",
        folder / "out",
        "--checks",
        folder / "own/checks",
        "--timeout",
        4,
        "--seed",
        0,
        *options,
    )
    return table(folder / "out/scores.csv")


@pytest.fixture(scope="module")
def scores(tmp_path_factory):
    return grade(tmp_path_factory.mktemp("class"), CLASS)


@pytest.mark.parametrize("student", CLASS)
def test_only_the_damaged_answer_is_lost(scores, student):
    expected = {"running_sum": "nothing called"} | CLASS[student][1]
    lost = {
        row["exercise"]: row["reason"]
        for row in scores
        if row["student"] == student and row["score"] != row["max_score"]
    }
    assert lost.keys() == expected.keys(), lost
    for exercise, words in expected.items():
        assert words in lost[exercise]


def test_skipping_cells_gives_the_marks_of_run_all(scores, tmp_path):
    names = ["markdown", "rearranged", "uses_the_lessons_variables"]
    assert grade(tmp_path, names, "--run-all") == [row for row in scores if row["student"] in names]
