"""Runs processes, and measures their wall time and peak memory."""

import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Process:
    status: int
    output: str
    seconds: float
    # The kernel counts the launching interpreter too, so small figures are an upper bound.
    megabytes: float


def run(
    command: Sequence[str | Path],
    limit: float,
    folder: Path | None = None,
    stop: threading.Event | None = None,
) -> Process:
    """Kills the process after `limit` seconds, or once `stop` is set."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL
        )
        ended = threading.Event()

        def watch() -> None:
            while not ended.wait(0.02):
                if time.perf_counter() - start > limit or (stop and stop.is_set()):
                    os.kill(child.pid, signal.SIGKILL)
                    return

        watcher = threading.Thread(target=watch)
        watcher.start()
        # The child is reaped only after the watcher has ended, so its number stays its own.
        os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
        seconds = time.perf_counter() - start
        ended.set()
        watcher.join()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    return Process(child.returncode, text, seconds, usage.ru_maxrss / 1024)


def race(
    commands: Sequence[Sequence[str | Path]], limit: float, wins: Callable[[int, str], bool]
) -> tuple[int, Process] | None:
    """Runs the commands side by side, until `wins` accepts the index and the output of one."""
    stop = threading.Event()

    def enter(index: int) -> tuple[int, Process] | None:
        process = run(commands[index], limit, stop=stop)
        if not wins(index, process.output):
            return None
        stop.set()
        return index, process

    with ThreadPoolExecutor(len(commands)) as pool:
        winners = [winner for winner in pool.map(enter, range(len(commands))) if winner]
    return min(winners, key=lambda winner: winner[1].seconds, default=None)
