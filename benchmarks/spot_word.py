"""Prints the length of Spot's word for the intersection of some automata, and the time it took.

Only the parsing, the product, the accepting run and its reduction are timed, not Python's start.
"""

import gzip
import json
import sys
import tempfile
import time
from pathlib import Path

import spot


def unzipped(name: str, folder: Path) -> str:
    """Spot does not read gzip, and is not charged for it."""
    if not name.endswith(".gz"):
        return name
    plain = folder / Path(name).stem
    plain.write_bytes(gzip.decompress(Path(name).read_bytes()))
    return str(plain)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        names = [unzipped(name, Path(folder)) for name in sys.argv[1:]]
        start = time.perf_counter()
        product, *others = [spot.automaton(name) for name in names]
        for other in others:
            product = spot.product(product, other)
        run = spot.remove_alternation(product).accepting_run()
        length = None
        if run:
            word = spot.make_twa_word(run.reduce())
            word.simplify()
            length = len(word.prefix) + len(word.cycle)
        print(json.dumps({"length": length, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
