#!/usr/bin/env python3
"""Measures how the time to read an SMV model grows from 0.3 MB to 3 MB.

`read` covers parsing, flattening and the checks for faults: it asks for a property that the model
lacks, which is refused only after all that. `answer` also lowers the model to bits and finds a
counterexample of one state. Times are processor seconds, the least of several runs.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

GROWTH = 10
MOST_RATIO = 12


def gate(at: int) -> tuple[str, str]:
    """Part of a netlist as converters write it: each definition reads earlier ones."""
    return (
        f"VAR l{at} : boolean;\nDEFINE g{at} := !g{at - 1} & l{at} | g{at // 2};\n"
        f"ASSIGN init(l{at}) := FALSE; next(l{at}) := g{at} xor l{at - 1};\n"
    ), ""


def controller(at: int) -> tuple[str, str]:
    """An enumeration, a set and a counter that only a SAT solver shows to stay in its range."""
    return (
        f"VAR s{at} : {{idle, busy, done}}; n{at} : 0..9;\n"
        f"ASSIGN init(s{at}) := idle; init(n{at}) := 0;\n"
        f"next(s{at}) := case s{at} = idle & s{at - 1} != busy : {{idle, busy}};\n"
        f"  s{at} = busy & n{at} = 9 : done; TRUE : s{at}; esac;\n"
        f"next(n{at}) := case n{at} < 9 : n{at} + 1; n{at} = 9 : 0; esac;\n"
    ), ""


def module(at: int) -> tuple[str, str]:
    """A module with a word and an array, and an instance that is wired to the one before it."""
    return f"VAR u{at} : part{at}(u{at - 1}.row[1]);\n", (
        f"MODULE part{at}(enable) VAR w : word[4]; row : array 0..1 of boolean;\n"
        f"ASSIGN next(w) := enable ? w + 0ud4_{at % 16} : w;\n"
        "TRANS next(row[0]) = row[w[0:0]]\n"
    )


# Each gives a piece of `main`, and the modules that this needs.
Shape = Callable[[int], tuple[str, str]]
SHAPES: list[Shape] = [gate, controller, module]
START = """MODULE main
VAR l0 : boolean; s0 : {idle, busy, done}; u0.row : array 0..1 of boolean;
DEFINE g0 := l0;
INVARSPEC FALSE
"""


def model(shape: Shape, size: int) -> str:
    """A model of about `size` bytes."""
    main_module, others = [START], []
    length = 0
    while length < size:
        piece, other = shape(len(main_module))
        main_module.append(piece)
        others.append(other)
        length += len(piece) + len(other)
    return "".join(main_module + others)


def seconds(command: list[str | Path], expected: str, runs: int) -> float:
    """The least processor time of the command, which must print `expected`."""
    times = []
    for _ in range(runs):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        ran = subprocess.run(command, capture_output=True, text=True, check=False)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        if expected not in ran.stdout + ran.stderr:
            sys.exit(f"expected `{expected}`, but got: {(ran.stdout + ran.stderr)[:300]}")
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default="target/release/minlasso")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.smv"
        solve = [options.binary, "solve", path]
        for shape in SHAPES:
            name = shape.__name__
            reads = []
            for size in (300_000, 300_000 * GROWTH):
                path.write_text(model(shape, size))
                read = seconds([*solve, "--property", "1"], "there is no property", options.runs)
                answer = seconds(solve, "prefix of length 1", options.runs)
                print(f"{name:10} {size / 1e6:.1f} MB: read {read:.3f} s, answer {answer:.3f} s")
                reads.append(read)
            ratio = reads[1] / reads[0]
            print(f"{name:10} reading {GROWTH} times the model takes {ratio:.1f} times as long")
            worst = max(worst, ratio)
    sys.exit(worst > MOST_RATIO)


if __name__ == "__main__":
    main()
