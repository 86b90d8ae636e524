#!/usr/bin/env python3
"""Runs minlasso and each installed peer on a list of cases, one after the other.

CASES has one JSON object a line, with `args` (as in a generated manifest) and perhaps `group`.
"""

import argparse
import json
import re
import statistics
from collections.abc import Callable
from pathlib import Path

import tools
from tools import Case, Result

Row = dict[str, Result]


def describe(result: Result) -> str:
    answer = ("none" if result.length is None else result.length) if result.finished else "?"
    return f"{answer:>5} {result.seconds:8.3f} s {result.megabytes:6.0f} MB"


def typical(tool: Callable[[Case], Result | None], case: Case, runs: int) -> Result | None:
    """The run with the median time."""
    results = sorted(filter(None, (tool(case) for _ in range(runs))), key=lambda one: one.seconds)
    return results[len(results) // 2] if results else None


def summarize(rows: list[Row], peer: str, floor: float, limit: float) -> None:
    pairs = [(row["minlasso"], row[peer]) for row in rows if peer in row]
    if not pairs:
        return
    ours, theirs = (sum(min(pair[side].seconds, limit) for pair in pairs) for side in (0, 1))
    print(f"{peer}: {len(pairs)} cases")
    print(f"  total time: minlasso {ours:.2f} s, {peer} {theirs:.2f} s, ratio {ours / theirs:.2f}")
    only_ours = sum(a.finished and not b.finished for a, b in pairs)
    only_theirs = sum(b.finished and not a.finished for a, b in pairs)
    print(f"  finished only by minlasso: {only_ours}, only by {peer}: {only_theirs}")
    lengths = [(a.length, b.length) for a, b in pairs if a.length and b.length]
    longer = sum(theirs > ours for ours, theirs in lengths)
    print(f"  {peer}'s answer is longer in {longer} of {len(lengths)}")
    slow = [
        (a, b) for a, b in pairs if (a.length or b.length) and max(a.seconds, b.seconds) > floor
    ]
    if slow:
        speedup = statistics.geometric_mean(min(b.seconds, limit) / a.seconds for a, b in slow)
        print(f"  {len(slow)} cases with a lasso take either over {floor} s;", end=" ")
        print(f"there minlasso is {speedup:.1f} times as fast (geometric mean)")


def cactus(rows: list[Row], peers: list[str], path: Path) -> None:
    """One panel for each peer, on the cases that it can take."""
    import matplotlib.pyplot as plt

    peers = [peer for peer in peers if any(peer in row for row in rows)] or ["minlasso"]
    figure, panels = plt.subplots(1, len(peers), figsize=(4.5 * len(peers), 3.6), squeeze=False)
    for peer, panel in zip(peers, panels[0], strict=True):
        for tool in dict.fromkeys(["minlasso", peer]):
            times = sorted(row[tool].seconds for row in rows if peer in row and row[tool].finished)
            panel.plot(range(1, len(times) + 1), times, marker=".", label=tool)
        panel.set(xlabel="cases finished", ylabel="seconds for each", yscale="log")
        panel.legend()
    figure.tight_layout()
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, help="paths in it are relative to its folder")
    parser.add_argument("groups", nargs="*", help="default: all")
    parser.add_argument("--binary", type=Path, default="target/release/minlasso")
    parser.add_argument("--match", default="", help="only cases whose arguments match this")
    parser.add_argument("--peers", help="names with commas between; default: all that are found")
    parser.add_argument("--timeout", type=float, default=20, help="seconds for each tool and case")
    parser.add_argument("--runs", type=int, default=1, help="take the median of so many runs")
    parser.add_argument("--floor", type=float, default=0.1, help="ratios skip faster cases")
    parser.add_argument("--plot", type=Path, help="write a cactus plot; needs matplotlib")
    options = parser.parse_args()
    found = tools.peers()
    peers = options.peers.split(",") if options.peers else list(found)
    if missing := set(peers) - set(found):
        parser.error(f"not installed: {', '.join(sorted(missing))}")
    rows = []
    for entry in map(json.loads, options.cases.read_text().splitlines()):
        name = " ".join(entry["args"][1:])
        wanted = not options.groups or entry.get("group") in options.groups
        if not (wanted and entry["args"][0] == "solve" and re.search(options.match, name)):
            continue
        case = Case(entry["args"], options.cases.parent, options.binary.resolve(), options.timeout)
        if not (ours := typical(tools.minlasso, case, options.runs)):
            continue
        theirs = {peer: typical(found[peer], case, options.runs) for peer in peers}
        row = {"minlasso": ours} | {peer: result for peer, result in theirs.items() if result}
        print(name)
        for tool, result in row.items():
            print(f"  {tool:9}{describe(result)} {result.seconds / ours.seconds:9.2f}x", flush=True)
        rows.append(row)
    for peer in peers:
        summarize(rows, peer, options.floor, options.timeout)
    if options.plot:
        cactus(rows, peers, options.plot)


if __name__ == "__main__":
    main()
