"""Drive a real JupyterLab in headless Chromium, for the browser tests and the benchmarks."""

import contextlib
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false"},
    "notebook-extension/tracker": {"windowingMode": "none"},  # keep every cell in the page
}
QUIET = ["--disable-background-networking", "--disable-gpu"]  # flags for Chromium
_PANEL = "jupyterapp.shell.currentWidget"


def chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


class Session:
    """A browser on a JupyterLab whose root is `folder`."""

    def __init__(self, page: Page, address: str, token: str) -> None:
        self.page, self._address, self._token = page, address, token
        self._opened = 0

    def open(self, name: str, *, in_notebook_7: bool = False) -> None:
        """Open a notebook in a fresh workspace, stopping the previous one's kernel."""
        if self._opened:
            self.page.evaluate(f"{_PANEL}.sessionContext.shutdown()")
        self._opened += 1
        place = "notebooks" if in_notebook_7 else f"lab/workspaces/w{self._opened}/tree"
        self.page.goto(f"{self._address}/{place}/{name}?token={self._token}")
        idle = f"window.{_PANEL.replace('.shell', '?.shell')}?.sessionContext?.session?.kernel?.status === 'idle'"
        self.page.wait_for_function(idle, timeout=120_000)

    def open_in_classic(self, name: str) -> None:
        """Open a notebook in a session of nbclassic, and wait until it can show widgets."""
        self.page.goto(f"{self._address}/nbclassic/notebooks/{name}?token={self._token}")
        ready = "window.Jupyter?.notebook?.kernel?.comm_manager?.targets['jupyter.widget']"
        self.page.wait_for_function(
            f"!!{ready} && !!Jupyter.notebook.kernel.info_reply.status", timeout=120_000
        )

    def command(self, name: str) -> None:
        """Run a JupyterLab command, such as "notebook:run-all-cells", and wait for it."""
        self.page.evaluate("name => jupyterapp.commands.execute(name).then(() => null)", name)

    def run_cell(self, starting: str, source: str | None = None) -> None:
        """Run the first cell that starts with some text, after replacing it with `source` if given."""
        self.page.evaluate(
            f"""([starting, source]) => {{
                const notebook = {_PANEL}.content;
                const texts = notebook.widgets.map(cell => cell.model.sharedModel.getSource());
                notebook.deselectAll();
                notebook.activeCellIndex = texts.findIndex(text => text.startsWith(starting));
                if (source !== null) notebook.activeCell.model.sharedModel.setSource(source);
            }}""",
            [starting, source],
        )
        self.command("notebook:run-cell")


@contextlib.contextmanager
def session(
    folder: Path, *, height: int = 1000, flags: Sequence[str] = (), app: str = "jupyterlab"
) -> Iterator[Session]:
    """`flags` are Chromium's, and `app` is the module that serves the pages."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(12)
    with tempfile.TemporaryDirectory() as private, sync_playwright() as playwright:
        for name, values in _SETTINGS.items():
            file = Path(private, "@jupyterlab", f"{name}.jupyterlab-settings")
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(json.dumps(values))
        environment = os.environ | dict.fromkeys(
            ("JUPYTERLAB_SETTINGS_DIR", "JUPYTERLAB_WORKSPACES_DIR"), private
        )
        options = [
            "--no-browser",
            "--allow-root",
            "--ip=127.0.0.1",
            f"--port={port}",
            "--LabApp.expose_app_in_browser=True",
        ]
        options += ["--JupyterNotebookApp.expose_app_in_browser=True"]
        options += [f"--IdentityProvider.token={token}", "--LabApp.extension_manager=readonly"]
        server = subprocess.Popen(
            [sys.executable, "-m", app, *options],
            cwd=folder,
            env=environment,
            stderr=subprocess.DEVNULL,
        )
        try:
            wait_for_port(port)
            browser = playwright.chromium.launch(executable_path=chromium(), args=[*QUIET, *flags])
            page = browser.new_page(viewport={"width": 1366, "height": height})
            page.on("dialog", lambda dialog: dialog.accept())  # "leave this page?"
            yield Session(page, f"http://127.0.0.1:{port}", token)
        finally:
            server.terminate()
            server.wait()


def wait_for_port(port: int) -> None:
    for _ in range(600):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise TimeoutError("JupyterLab did not start.")
