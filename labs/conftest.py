"""After nbval has run a lab, try its explorers at every control's extremes, in the same kernel."""

from collections import defaultdict

import nbformat
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

collect_ignore = ["editions"]  # tests/labs/test_editions.py runs these

SWEEP = """
def sweep():
    import gc
    import warnings

    from dsplab.widgets.explorer import Explorer
    from dsplab.widgets.sound import loop

    explorers = [each for each in gc.get_objects() if type(each) is Explorer]
    assert explorers, "every lab has an explorer"
    for explorer in explorers:
        explorer.strict = True
        start = {name: control.value for name, control in explorer.controls.items()}
        ends = {name: control.extremes() for name, control in explorer.controls.items()}
        settings = [start | {name: value} for name in ends for value in ends[name]]
        settings += [{name: values[end] for name, values in ends.items()} for end in (0, -1)]
        for setting in [start, *settings]:
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("error", RuntimeWarning)
                    explorer.set(**setting)
                    if explorer.frame.sounds:
                        loop(explorer.frame.sounds, 0)
            except Exception as error:
                raise AssertionError(f"{explorer!r} fails at {setting}") from error

sweep()
"""


class Lab(IPyNbFile):
    def collect(self):
        cells = list(super().collect())
        yield from cells
        if self.path.parent.name == "problems":
            return
        sweep = nbformat.v4.new_code_cell(SWEEP)
        options = defaultdict(bool)
        yield IPyNbCell.from_parent(self, name="explorers", cell_num=len(cells), cell=sweep, options=options)


@pytest.hookimpl(wrapper=True)
def pytest_collect_file(file_path, parent):
    collectors = yield
    return [Lab.from_parent(parent, path=file_path) if type(c) is IPyNbFile else c for c in collectors]
