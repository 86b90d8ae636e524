"""Runs one process, and measures its wall time and peak memory."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Process:
    status: int
    output: str
    seconds: float
    # The kernel counts the launching interpreter too, so small figures are an upper bound.
    megabytes: float


def run(command: Sequence[str | Path], limit: float, folder: Path | None = None) -> Process:
    """Kills the process after `limit` seconds."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL
        )
        timer = threading.Timer(limit, child.kill)
        timer.start()
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    return Process(child.returncode, text, seconds, usage.ru_maxrss / 1024)
