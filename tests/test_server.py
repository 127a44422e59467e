from types import SimpleNamespace
from unittest import mock

from jupyter_core.paths import jupyter_config_path
from jupyter_server.extension.config import ExtensionConfigManager
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection
from jupyter_server.services.kernels.websocket import KernelWebsocketHandler

from dsplab import _server


def test_installing_the_package_enables_the_extension():
    assert ExtensionConfigManager(read_config_path=jupyter_config_path()).enabled(_server.__name__)


def test_a_kernel_connection_turns_off_the_delay_and_then_connects_as_before():
    settings = {"kernel_websocket_connection_class": ZMQChannelsWebsocketConnection}
    _server._load_jupyter_server_extension(SimpleNamespace(web_app=SimpleNamespace(settings=settings)))
    handler = mock.create_autospec(KernelWebsocketHandler, instance=True)
    connection = settings["kernel_websocket_connection_class"](websocket_handler=handler)
    with mock.patch.object(ZMQChannelsWebsocketConnection, "connect", return_value="connected"):
        assert connection.connect() == "connected"
    handler.set_nodelay.assert_called_once_with(True)
