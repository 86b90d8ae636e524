"""Searches beside other threads, and how they end."""

import contextlib
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import minlasso

# Its shortest witness has 30 steps, which takes a pigeonhole argument that no test can wait for.
HARD = [
    "G F(" + " & ".join(f"{'' if code >> bit & 1 else '!'}p{bit}" for bit in range(5)) + ")"
    for code in range(30)
]
THREADS = Path("/proc/self/task")


def live_threads():
    """The threads of this process. One that was joined may still be listed, but is exiting."""
    exiting = 0x4
    live = set()
    for thread in THREADS.iterdir():
        with contextlib.suppress(OSError):
            flags = int((thread / "stat").read_text().rpartition(")")[2].split()[6])
            if not flags & exiting:
                live.add(thread.name)
    return live


def test_python_runs_during_a_search_and_can_interrupt_it():
    # Only a thread that gets the GIL can send the signal that ends the search.
    sender = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    sender.start()
    with pytest.raises(KeyboardInterrupt):
        minlasso.solve(ltl=HARD, engine="sat")
    sender.join()
    assert minlasso.solve(ltl="G a").length == 1


@pytest.mark.skipif(not THREADS.exists(), reason="only Linux lists threads in /proc")
def test_no_thread_outlives_a_search():
    before = live_threads()
    answer = minlasso.solve(ltl=HARD, engine="sat", timeout=0.5, threads=4)
    assert (answer.status, answer.reason) == ("undecided", "the time limit was reached")
    assert answer.lower_bound <= 30
    assert live_threads() <= before


def test_each_of_several_searches_has_its_own_memory_limit():
    def solve(limit):
        return minlasso.solve("examples/ring.hoa", engine="graph", memory_limit=limit)

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(solve, [1024, "64M"] * 8))
    assert all("memory limit" in answer.reason for answer in answers[::2])
    assert all(answer.status == "shortest" for answer in answers[1::2])
