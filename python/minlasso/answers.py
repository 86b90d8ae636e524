"""What the functions give."""

import html
import json
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict

from ._native import Reply


class PartState(TypedDict, total=False):
    """Where one closed part is at one step.

    `values` is as in JSON. `data` has the variables as Python's own values: a bus is an `int`, a
    sequence a `list`, a record or function a `dict`, and a set a `frozenset`.
    """

    part: str
    state: str
    number: int
    action: str
    stutters: bool
    values: dict[str, bool | int | str]
    data: dict[str, Any]


class Step(TypedDict, total=False):
    """One letter, and where the closed parts are when they read it."""

    letter: dict[str, bool]
    symbol: str
    parts: list[PartState]


class Answer:
    """What is known about a query. The attributes are the fields of the JSON answer.

    One that does not apply is `None`. `print` gives the table of steps, and a notebook shows the
    page.
    """

    def __init__(self, reply: Reply) -> None:
        self._reply = reply
        self._fields: dict[str, Any] = json.loads(self.render("json"))
        fields = self._fields
        self.status: Literal["shortest", "none", "undecided"] = fields["status"]
        self.measure: Literal["word", "lasso", "run", "prefix"] = fields["measure"]
        self.minimize: Literal["total", "cycle", "compressed"] = fields["minimize"]
        self.lower_bound: int | None = fields["lower_bound"]
        self.length: int | None = fields["length"]
        self.stem_length: int | None = fields["stem_length"]
        self.cycle_length: int | None = fields["cycle_length"]
        self.word: str | None = fields["word"]
        self.stem: list[Step] | None = fields["stem"]
        self.cycle: list[Step] | None = fields["cycle"]
        self.size: int | None = fields.get("size")
        self.compressed: str | None = fields.get("compressed")
        self.certain_from: int | None = fields.get("certain_from")
        self.name: str | None = fields.get("name")
        self.reason: str | None = fields.get("reason")
        self.guarantee: str | None = fields.get("guarantee")
        self.trusted: list[str] = fields.get("trusted", [])
        self.stats: dict[str, Any] = fields["stats"]
        self.version: int = fields["version"]
        self.warnings: list[str] = reply.warnings
        for step, typed in zip(self.steps, reply.data(), strict=True):
            for part, variables in zip(step.get("parts", []), typed, strict=True):
                if "data" in part:
                    part["data"] = {name: variables[name] for name in part["data"]}

    @property
    def steps(self) -> list[Step]:
        """The stem and then the cycle; none if they are too many to write out."""
        return (self.stem or []) + (self.cycle or [])

    def render(self, format: str = "text", *, full: bool = False, verbose: bool = False) -> str:
        """The answer as the command writes it with `--format`, `--full` and `-v`."""
        return self._reply.render(format, full, verbose)

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        names = ("verdict", "status", "measure", "length", "lower_bound")
        shown = (f"{name}={self._fields[name]!r}" for name in names if name in self._fields)
        return f"<{type(self).__name__} {' '.join(shown)}>"

    def _repr_html_(self) -> str:
        """The page without its frame. Its styles apply only inside its own element."""
        page = self.render("html")
        style = page[page.index("<style>") : page.index("</head>")]
        body = page[page.index("<div class") : page.rindex("</body>")]
        return f'<div class="tex2jax_ignore mathjax_ignore">{style}{body}</div>'


class Audit(Answer):
    """The verdict on a claim, with the best answer to its query.

    `cause` says why a claim is invalid or undecided. `ratio` is how many times longer a
    valid one is than the best witness.
    """

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.verdict: Literal["shortest", "longer", "invalid", "undecided"] = self._fields[
            "verdict"
        ]
        self.claimed_length: int = self._fields["claimed_length"]
        self.claimed_size: int | None = self._fields.get("claimed_size")
        self.cause: str | None = self._fields.get("cause")
        self.ratio: float | None = reply.ratio()

    def _repr_html_(self) -> str:
        verdict = self.render().partition("\n")[0]
        return f"<p><b>{html.escape(verdict)}</b></p>{super()._repr_html_()}"


@dataclass(frozen=True)
class Verification:
    """Whether a certificate proves what it says. It is true if it does."""

    verified: bool
    length: int | None = None
    query: str | None = None
    needed_solver: bool = False
    trusted: list[str] = field(default_factory=list)
    cause: str | None = None

    def __bool__(self) -> bool:
        return self.verified
