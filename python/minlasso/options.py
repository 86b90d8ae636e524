"""The keywords of each function: the command's flags, with `_` for `-`."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Literal, Protocol, TypedDict, runtime_checkable


@dataclass(frozen=True)
class Text:
    """An input in memory, which is never taken for the name of a file.

    Messages and answers call it `name`. An extension in that counts as a file's does.
    """

    content: str | bytes
    name: str = "<text>"


@runtime_checkable
class SpotObject(Protocol):
    """An automaton or a formula of Spot."""

    def to_str(self, format: str, /) -> str: ...


Path = str | PathLike[str]
Part = Path | bytes | Text | SpotObject
Formula = str | SpotObject


class Limits(TypedDict, total=False):
    """Seconds, and bytes or a size such as `"512M"`."""

    timeout: float | None
    memory_limit: int | str | None


class Question(Limits, total=False):
    """What is asked. `not_` is the flag `--not`."""

    system: Part | Sequence[Part] | None
    not_: Part | Sequence[Part] | None
    ltl: Formula | Sequence[Formula] | None
    spec: Formula | None
    weak_fair: str | Sequence[str] | None
    strong_fair: str | Sequence[str] | None
    justice: int | str | None
    bad: int | str | None
    property: int | str | None
    invariant: str | None
    config: Part | None
    tlc_jar: Path | None
    map: Part | None
    measure: Literal["word", "lasso", "run", "prefix"] | None
    minimize: Literal["total", "cycle", "compressed"] | None
    input_format: str | None
    ltl_syntax: Literal["spot", "words", "black"] | None


class Search(Question, total=False):
    """How the search runs, and which variables its answer shows."""

    engine: Literal["auto", "sat", "graph"] | None
    solver: Literal["cadical", "varisat", "splr"] | None
    solver_command: str | None
    threads: int | None
    max_length: int | None
    timeout_each: float | None
    show: str | Sequence[str] | None


class SolveOptions(Search, total=False):
    """The keywords of `solve`."""

    certificate: Path | None


class AuditOptions(Search, total=False):
    """The keywords of `audit`. `word` is text, or a `twa_word` of Spot."""

    word: object
    witness: Part | None
    length: int | None


class TightenOptions(Question, total=False):
    """The keywords of `tighten`."""

    max_states: int | None


class GenerateOptions(TypedDict, total=False):
    """The keywords of `generate`. `from_` is the flag `--from`."""

    from_: Part | None
    seed: int | None
    size: int | None
    plant: Literal["solvable", "unsolvable"] | None
    gap: int | None
    two_letter: bool
    looping: bool
    streett: bool
