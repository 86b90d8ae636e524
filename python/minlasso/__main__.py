"""The `minlasso` command."""

import os
import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    """Runs the command as the Rust program does."""
    # The command answers Ctrl-C itself, with the bounds that it has.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    status = _native.command(["minlasso", *sys.argv[1:]])
    # A solver that cannot be stopped may still be running, and must not hold up the exit.
    os._exit(status)


if __name__ == "__main__":
    main()
