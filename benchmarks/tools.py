"""How each tool is asked a case. One that cannot take the case gives None."""

import importlib.util
import json
import shutil
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from measure import run


@dataclass(frozen=True)
class Case:
    """The arguments of `minlasso`, `solve` first, with paths relative to `folder`."""

    args: list[str]
    folder: Path
    binary: Path
    limit: float

    def has_only(self, suffixes: tuple[str, ...], options: tuple[str, ...]) -> bool:
        rest = self.args[1:]
        fits = (a in options or a.endswith(suffixes) or a.isdigit() for a in rest)
        return all(fits) and any(a.endswith(suffixes) for a in rest)


@dataclass(frozen=True)
class Result:
    """`length` is None where the tool says that there is no lasso, or did not finish."""

    finished: bool
    length: int | None
    seconds: float
    megabytes: float


def minlasso(case: Case) -> Result | None:
    command: list[str | Path] = [case.binary, *case.args, "--json", "--timeout", str(case.limit)]
    process = run(command, case.limit + 5, case.folder)
    if process.status == 2 or len(process.output.splitlines()) > 1:
        return None
    length = json.loads(process.output)["length"] if process.status == 0 else None
    return Result(process.status in (0, 1), length, process.seconds, process.megabytes)


def baseline(case: Case) -> Result | None:
    """One bound at a time, each with a fresh solver, and nothing from the graph engine."""
    seconds, megabytes, bound = 0.0, 0.0, 0
    with tempfile.TemporaryDirectory() as folder:
        formula = Path(folder) / "bound.cnf"
        while seconds < case.limit:
            bound += 1
            encode: list[str | Path] = [case.binary, "encode", *case.args[1:], f"--bound={bound}"]
            encoded = run(encode, case.limit - seconds, case.folder)
            if encoded.status == 2 and bound == 1:
                return None
            if encoded.status != 0:
                break
            formula.write_text(encoded.output)
            solved = run(["cadical", "-q", "-n", formula], case.limit - seconds)
            seconds += encoded.seconds + solved.seconds
            megabytes = max(megabytes, encoded.megabytes, solved.megabytes)
            if solved.status == 10:
                return Result(True, bound, seconds, megabytes)
    return Result(False, None, case.limit, megabytes)


def spot(case: Case) -> Result | None:
    if not case.has_only((".hoa", ".hoa.gz", ".ehoa"), ("--system",)):
        return None
    worker = Path(__file__).resolve().with_name("spot_word.py")
    files = [argument for argument in case.args[1:] if argument != "--system"]
    process = run([sys.executable, worker, *files], case.limit, case.folder)
    if process.status > 0:
        return None
    if process.status < 0:
        return Result(False, None, process.seconds, process.megabytes)
    answer = json.loads(process.output)
    return Result(True, answer["length"], answer["seconds"], process.megabytes)


def with_one_justice_property(circuit: bytes, wanted: int) -> bytes:
    """A binary AIGER file with the other properties cut, since aigbmc takes all at once."""
    lines = circuit.split(b"\n")
    header = lines[0].split() + [b"0"] * (10 - len(lines[0].split()))
    _, _, latches, outputs, gates, bad, constraints, justice, fairness = map(int, header[1:])
    start = 1 + latches + outputs + bad + constraints
    sizes = [int(size) for size in lines[start : start + justice]]
    literals = lines[start + justice + sum(sizes[:wanted]) :][: sizes[wanted]]
    rest = lines[start + justice + sum(sizes) :]
    binary = b"\n".join(rest[fairness:])
    ends = [at + 1 for at, byte in enumerate(binary) if byte < 0x80]
    header[8] = b"1"
    kept = [b" ".join(header), *lines[1:start], b"%d" % sizes[wanted], *literals, *rest[:fairness]]
    return b"\n".join([*kept, binary[: ends[2 * gates - 1]] if gates else b""])


def aigbmc(case: Case) -> Result | None:
    if not case.has_only((".aig",), ("--justice",)):
        return None
    wanted = int(case.args[-1]) if "--justice" in case.args else 0
    with tempfile.NamedTemporaryFile(suffix=".aig") as file:
        file.write(with_one_justice_property((case.folder / case.args[1]).read_bytes(), wanted))
        file.flush()
        process = run(["aigbmc", file.name, "100000"], case.limit)
    lines = process.output.splitlines()
    length = lines.index(".") - lines.index("j0") - 2 if "j0" in lines and "." in lines else None
    return Result(length is not None, length, process.seconds, process.megabytes)


def black(case: Case) -> Result | None:
    if not case.has_only((".pltl",), ()):
        return None
    process = run(["black", "solve", "-m", "-o", "json", case.args[1]], case.limit, case.folder)
    length = None
    if process.status == 0:
        length = json.loads(process.output).get("model", {}).get("size")
    return Result(process.status == 0, length, process.seconds, process.megabytes)


def peers() -> dict[str, Callable[[Case], Result | None]]:
    """Those that are installed."""
    known = [
        (spot, importlib.util.find_spec("spot")),
        (aigbmc, shutil.which("aigbmc")),
        (black, shutil.which("black")),
        (baseline, shutil.which("cadical")),
    ]
    return {tool.__name__: tool for tool, found in known if found}
