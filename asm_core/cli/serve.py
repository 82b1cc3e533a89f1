"""Starts the dashboard."""

import os
import socket
import subprocess
import sys
from argparse import Namespace

from asm_core.errors import InputError
from asm_core.paths import DASHBOARD


def serve(arguments: Namespace) -> None:
    _check_address(arguments.host, arguments.port or 0)
    # Flags outrank any Streamlit config file in the user's folder or home.
    command = [
        *(sys.executable, "-P", "-m", "streamlit", "run", str(DASHBOARD / "app.py")),
        f"--server.address={arguments.host}",
        "--browser.gatherUsageStats=false",
        "--server.fileWatcherType=none",
    ]
    if arguments.host in ("0.0.0.0", "::"):
        # Otherwise Streamlit asks a web service for this computer's public address.
        command.append("--browser.serverAddress=localhost")
    if arguments.port is not None:
        command.append(f"--server.port={arguments.port}")
    if os.name == "posix":
        os.execv(sys.executable, command)
    sys.exit(subprocess.call(command))


def _check_address(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError) as error:
        raise InputError(f"Cannot listen on {host}, port {port}: {error}") from None
