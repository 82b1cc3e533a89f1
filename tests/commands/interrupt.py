import signal
import subprocess
import sys

from tests.lacking import posix_only


def interrupted(*words):
    """Presses Ctrl-C once a sweep is under way. Returns the exit code and the last messages."""
    posix_only("way to send Ctrl-C to one process")
    with subprocess.Popen(
        [sys.executable, "-m", "asm_core", "sweep", *words],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        try:
            next(line for line in command.stderr if line.startswith("Tested"))
            command.send_signal(signal.SIGINT)
            return command.wait(timeout=60), command.stderr.read()
        finally:
            command.kill()
