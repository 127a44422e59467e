"""A Jupyter Server extension that sends a kernel's messages to the browser without delay.

A slider step is a burst of small messages. By default TCP holds the later ones until the first is
acknowledged (Nagle's algorithm), and the other end may take 40 ms to do that.
"""

from typing import Any

_SETTING = "kernel_websocket_connection_class"


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    configured: Any = server.web_app.settings[_SETTING]

    class PromptConnection(configured):
        def connect(self) -> Any:
            self.websocket_handler.set_nodelay(True)
            return super().connect()

    server.web_app.settings[_SETTING] = PromptConnection
