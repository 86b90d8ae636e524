"""Provably shortest counterexamples and witnesses of models, automata and formulas.

>>> import minlasso
>>> answer = minlasso.solve(ltl="G F a & G F !a")
>>> answer.status, answer.length
('shortest', 2)

Parts are paths, text, or automata and formulas of Spot. The keywords are the command's flags.
Each function releases the GIL, and ends on `KeyboardInterrupt`.
"""

from __future__ import annotations

import json
import os
import pathlib
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import Arguments
from .answers import Answer, Audit, PartState, Step, Verification
from .errors import (
    Error,
    FileError,
    InputError,
    InternalError,
    MissingFileError,
    QueryError,
    QueryWarning,
    SolverError,
    StoppedError,
    TooLargeError,
)
from .options import (
    AuditOptions,
    GenerateOptions,
    Limits,
    Part,
    Path,
    SolveOptions,
    Text,
    TightenOptions,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

__version__ = _native.VERSION
__all__ = [
    "Answer",
    "Audit",
    "Error",
    "FileError",
    "InputError",
    "InternalError",
    "MissingFileError",
    "PartState",
    "QueryError",
    "QueryWarning",
    "SolverError",
    "Step",
    "StoppedError",
    "Text",
    "TooLargeError",
    "Verification",
    "audit",
    "generate",
    "solve",
    "solve_all",
    "tighten",
    "verify",
]


def solve(*parts: Part, **options: Unpack[SolveOptions]) -> Answer:
    """Finds the shortest witness or counterexample. At a limit the answer is `undecided`."""
    call = Arguments("solve", parts, options, SolveOptions.__optional_keys__)
    [reply] = _native.solve(call.words, call.texts, False)
    _warn(reply.warnings)
    return Answer(reply)


def solve_all(*parts: Part, **options: Unpack[SolveOptions]) -> list[Answer]:
    """Like `solve`, with an answer for each automaton, formula or property of one input."""
    call = Arguments("solve", parts, options, SolveOptions.__optional_keys__)
    replies = _native.solve(call.words, call.texts, True)
    _warn(text for reply in replies for text in reply.warnings)
    return [Answer(reply) for reply in replies]


def audit(*parts: Part, **options: Unpack[AuditOptions]) -> Audit:
    """Judges another tool's answer, given as `word`, `witness` or `length`."""
    call = Arguments("audit", parts, options, AuditOptions.__optional_keys__)
    reply = _native.audit(call.words, call.texts)
    _warn(reply.warnings)
    return Audit(reply)


def tighten(*parts: Part, **options: Unpack[TightenOptions]) -> str:
    """An equivalent Büchi automaton in HOA, on which each lasso has a run of its own shape."""
    call = Arguments("tighten", parts, options, TightenOptions.__optional_keys__)
    automaton, texts = _native.tighten(call.words, call.texts)
    _warn(texts)
    return automaton


def verify(folder: Path, **options: Unpack[Limits]) -> Verification:
    """Checks the certificate that `solve(certificate=folder)` wrote."""
    call = Arguments("verify", [], options, Limits.__optional_keys__)
    return Verification(**json.loads(_native.verify([*call.words, os.fspath(folder)])))


def generate(family: str, out: Path, **options: Unpack[GenerateOptions]) -> dict[str, Any]:
    """Writes a hard instance into the new folder `out`, and gives its manifest."""
    known = {"out", *GenerateOptions.__optional_keys__}
    call = Arguments("generate", [], {"out": out, **options}, known)
    _native.generate([*call.words, family], call.texts)
    manifest: dict[str, Any] = json.loads(pathlib.Path(out, "manifest.json").read_bytes())
    return manifest


def _warn(texts: Iterable[str]) -> None:
    """Issues warnings at the line that called the package."""
    for text in texts:
        warnings.warn(text, QueryWarning, stacklevel=3)
