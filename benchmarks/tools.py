"""How each tool is asked a case. One that cannot take the case gives None."""

import importlib.util
import json
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import circuits
from measure import race, run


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

    def value(self, option: str) -> str | None:
        """The argument after the option, if that is given."""
        return self.args[self.args.index(option) + 1] if option in self.args else None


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


ABC = shutil.which("berkeley-abc") or shutil.which("abc")


def abc(case: Case) -> Result | None:
    """`bmc3` on one core and `pdr` on another. A BTOR2 file needs an AIGER twin beside it."""
    if not case.has_only((".aig", ".btor2"), ("--justice", "--bad")):
        return None
    source = (case.folder / case.args[1]).with_suffix(".aig")
    if ABC is None or not source.exists():
        return None
    circuit = circuits.read(source.read_bytes())
    bad = case.value("--bad")
    if bad is not None:
        output = circuits.reaches_bad(circuit, int(bad))
    elif circuit.justice:
        output = circuits.closes_lasso(circuit, int(case.value("--justice") or 0))
    else:
        return None
    # A counterexample of `pdr` need not be a shortest one, so only its proofs count.
    engines = [("bmc3 -g", r"was asserted in frame +(\d+)"), ("pdr", r"Property proved")]
    with tempfile.NamedTemporaryFile(suffix=".aig") as file:
        file.write(circuits.as_safety(circuit, output))
        file.flush()
        commands = [[ABC, "-c", f"read {file.name}; scorr; dc2; {name}"] for name, _ in engines]
        winner = race(commands, case.limit, lambda at, said: bool(re.search(engines[at][1], said)))
    if winner is None:
        return Result(False, None, case.limit, 0)
    _, process = winner
    frame = re.search(engines[0][1], process.output)
    length = int(frame[1]) + (bad is not None) if frame else None
    return Result(True, length, process.seconds, process.megabytes)


def smv_question(case: Case) -> tuple[str, str] | None:
    """The text of a model, and the options that pick its LTL specification."""
    path = case.folder / case.args[1]
    if case.has_only((".aig",), ("--justice",)):
        circuit = circuits.read(path.read_bytes())
        wanted = int(case.value("--justice") or 0)
        return (circuits.as_smv(circuit, wanted), "-n 0") if circuit.justice else None
    if path.suffix != ".smv" or len(case.args) != 4:
        return None
    text = path.read_text(errors="replace")
    if spec := case.value("--spec"):
        return text, f'-p "{spec}"'
    # NuSMV numbers its properties kind by kind, so the numbers agree only where all are LTL.
    has_other_kinds = re.search(r"^\s*(CTL|INVAR|PSL)?SPEC\b", text, re.MULTILINE)
    number = case.value("--property")
    return (text, f"-n {number}") if number and number.isdigit() and not has_other_kinds else None


def nusmv(case: Case) -> Result | None:
    """The incremental bounded engine on one core, and the BDD engine on another."""
    question = smv_question(case)
    if question is None:
        return None
    text, selection = question
    # Without any fairness, the bounded engine also reports paths that do not loop.
    text = re.sub(r"^\s*MODULE\s+main\b", r"\g<0>\nFAIRNESS TRUE\n", text, flags=re.MULTILINE)
    engines = [
        (f"go_bmc\ncheck_ltlspec_sbmc_inc -k 100000 {selection}", " is false"),
        (f"go\ncheck_ltlspec {selection}", " is true"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.smv"
        model.write_text(text)
        commands: list[list[str | Path]] = []
        for index, (steps, _) in enumerate(engines):
            script = Path(folder) / f"engine-{index}"
            script.write_text(f"set on_failure_script_quits\n{steps}\nquit\n")
            commands.append(["NuSMV", "-source", script, model])
        winner = race(commands, case.limit, lambda at, said: engines[at][1] in said)
    if winner is None:
        return Result(False, None, case.limit, 0)
    index, process = winner
    # The trace shows the state at the loop start again at its end.
    length = process.output.count("-> State:") - 1 if index == 0 else None
    return Result(True, length, process.seconds, process.megabytes)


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
        (abc, ABC),
        (nusmv, shutil.which("NuSMV")),
        (black, shutil.which("black")),
        (baseline, shutil.which("cadical")),
    ]
    return {tool.__name__: tool for tool, found in known if found}
