#!/usr/bin/env python3
"""Measures a small query, and how time and memory grow with a system of the same answer."""

import argparse
import json
import random
import statistics
import tempfile
from pathlib import Path

from measure import run

DEPTH = 8
# The first is violated near the start. The second holds, which takes the whole product.
SPECS = ("G(request -> F grant)", "G !(request & grant)")
SIZES = (10_000, 100_000, 1_000_000)


def write_system(path: Path, states: int, degree: int) -> None:
    """A chain of DEPTH states into a random graph. Two neighbours there never grant."""
    numbers = random.Random(states)
    with path.open("w") as file:
        file.write('HOA: v1 Start: 0 AP: 2 "request" "grant" Acceptance: 0 t --BODY--\n')
        for state in range(states):
            if state < DEPTH:
                label, targets = "!0&!1", [state + 1]
            else:
                targets = [numbers.randrange(DEPTH, states) for _ in range(degree)]
                label = numbers.choice(["0&!1", "!0&!1", "!0&1"])
            if state in (DEPTH, DEPTH + 1):
                label, targets[0] = "0&!1", 2 * DEPTH + 1 - state
            file.write(f"State: [{label}] {state}\n{' '.join(map(str, targets))}\n")
        file.write("--END--\n")


def print_growth(binary: Path, systems: dict[int, Path], spec: str) -> None:
    """One line for each system, with its ratios to the one before."""
    print(spec)
    last = None
    for states, system in systems.items():
        command: list[str | Path] = [binary, "solve", "--system", system, "--spec", spec, "--json"]
        now = sorted((run(command, 600) for _ in range(5)), key=lambda one: one.seconds)[2]
        print(f"{states:9} states: length {json.loads(now.output)['length']},", end=" ")
        print(f"{now.seconds:.3f} s, {now.megabytes:.0f} MB", end="")
        if last:
            time, memory = now.seconds / last.seconds, now.megabytes / last.megabytes
            print(f" ({time:.1f}x the time, {memory:.1f}x the memory)", end="")
        print()
        last = now


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default="target/release/minlasso")
    parser.add_argument("--degree", type=int, default=4, help="edges from each state")
    options = parser.parse_args()
    example = Path(__file__).resolve().parent.parent / "examples" / "ring.hoa"
    for query in ([str(example)], ["--ltl", "G(a -> F b) & G F a & G F !b"]):
        times = [run([options.binary, "solve", *query], 10).seconds for _ in range(200)]
        print(f"{Path(query[-1]).name}: median {1000 * statistics.median(times):.1f} ms")
    with tempfile.TemporaryDirectory() as folder:
        systems = {states: Path(folder) / f"{states}.hoa" for states in SIZES}
        for states, system in systems.items():
            write_system(system, states, options.degree)
        for spec in SPECS:
            print_growth(options.binary, systems, spec)


if __name__ == "__main__":
    main()
