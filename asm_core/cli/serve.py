"""The `asm serve` command, which starts the dashboard."""

import os
import re
import socket
from argparse import Namespace
from typing import Any

from asm_core.cli import preloading
from asm_core.errors import InputError
from asm_core.machine import server_caps
from asm_core.paths import DASHBOARD

_PORTS_TRIED = 100


def serve(arguments: Namespace) -> None:
    """Pick a port, print the dashboard's URL, and run Streamlit until it stops."""
    server_caps()  # checked now, so that the owner sees a mistake in them and no visitor does
    host = arguments.host
    is_chosen = arguments.port is not None or _is_set("server.port")
    port = arguments.port if arguments.port is not None else int(_setting("server.port"))
    port = _free_port(host, port, 1 if is_chosen else _PORTS_TRIED)
    # Flags outrank any Streamlit config file in the user's folder or home.
    flags = [
        *(f"--server.address={host}", f"--server.port={port}"),
        "--browser.gatherUsageStats=false",
        "--server.fileWatcherType=none",
        # It would put Streamlit's own prompts over the page. The address is printed below instead.
        "--logger.hideWelcomeMessage=true",
    ]
    name = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    if name == "localhost" and not _is_set("browser.serverAddress"):
        # Otherwise Streamlit asks a web service for this computer's public address.
        flags.append("--browser.serverAddress=localhost")
    scheme = "https" if _setting("server.sslCertFile") else "http"
    path = str(_setting("server.baseUrlPath")).strip("/")
    print(f"The dashboard's URL: {scheme}://{name}:{port}/{path}", flush=True)
    _run_streamlit(flags)


def _run_streamlit(flags: list[str]) -> None:
    """Run Streamlit in this process, which spares a second interpreter its imports."""
    from streamlit import config
    from streamlit.runtime.pages_manager import PagesManager
    from streamlit.web import cli

    config._config_options = None  # or it warns that the flags have changed what was read above
    PagesManager.uses_pages_directory = False  # so that every link starts with app.py
    preloading.start()
    cli.main(["run", str(DASHBOARD / "app.py"), *flags], prog_name="streamlit")


def _variable(option: str) -> str:
    """Return the name of the environment variable for a Streamlit option."""
    return "STREAMLIT_" + re.sub(r"\.|(?=[A-Z])", "_", option).upper()


def _is_set(option: str) -> bool:
    """Return whether the user set a Streamlit option, in the environment or in a config file."""
    from streamlit import config

    config.get_config_options()
    return bool(os.environ.get(_variable(option)) or config.is_manually_set(option))


def _setting(option: str) -> Any:
    """Return a Streamlit option's value, from the environment or else from its config."""
    from streamlit import config

    return os.environ.get(_variable(option)) or config.get_option(option)


def _free_port(host: str, first: int, tries: int) -> int:
    """Return the first port that can be listened on, of `tries` ports from `first` upwards."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in range(first, first + tries):
        try:
            with socket.create_server((host, port), family=family) as probe:
                return int(probe.getsockname()[1])
        except (OSError, OverflowError) as error:
            cause = error
    raise InputError(f"Cannot listen on {host}, port {first}: {cause}")
