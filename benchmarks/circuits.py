"""Reads binary AIGER, and rewrites one property of it for tools that check only safety or SMV."""

import io
from dataclasses import dataclass, field

FALSE, TRUE = 0, 1


@dataclass(frozen=True)
class Latch:
    literal: int
    following: int
    # None where it may start with either value.
    reset: int | None


@dataclass
class Circuit:
    """Literals are those of AIGER. Each gate comes after those that it reads."""

    variables: int = 0
    inputs: list[int] = field(default_factory=list)
    latches: list[Latch] = field(default_factory=list)
    gates: list[tuple[int, int, int]] = field(default_factory=list)
    bad: list[int] = field(default_factory=list)
    constraints: list[int] = field(default_factory=list)
    justice: list[list[int]] = field(default_factory=list)
    fairness: list[int] = field(default_factory=list)

    def fresh(self) -> int:
        self.variables += 1
        return 2 * self.variables

    def input(self) -> int:
        self.inputs.append(self.fresh())
        return self.inputs[-1]

    def all(self, *literals: int) -> int:
        result = TRUE
        for literal in literals:
            self.gates.append((self.fresh(), result, literal))
            result = self.gates[-1][0]
        return result

    def any(self, *literals: int) -> int:
        return self.all(*(literal ^ 1 for literal in literals)) ^ 1

    def choose(self, test: int, then: int, otherwise: int) -> int:
        return self.any(self.all(test, then), self.all(test ^ 1, otherwise))

    def so_far(self, event: int) -> int:
        """A new latch that says whether the event has held at an earlier step."""
        latch = self.fresh()
        self.latches.append(Latch(latch, self.any(latch, event), FALSE))
        return latch


def read(data: bytes) -> Circuit:
    """Outputs count as bad states where the file has none."""
    stream = io.BytesIO(data)
    counts = [int(word) for word in stream.readline().split()[1:]] + [0] * 4
    variables, inputs, latches, outputs, gates, bad, constraints, justice, fairness = counts[:9]

    def numbers(count: int) -> list[int]:
        return [int(stream.readline()) for _ in range(count)]

    def difference() -> int:
        byte = stream.read(1)[0]
        return byte if byte < 0x80 else byte - 0x80 + 0x80 * difference()

    circuit = Circuit(variables, [2 * index for index in range(1, inputs + 1)])
    for index in range(inputs + 1, inputs + latches + 1):
        following, reset, *_ = [*map(int, stream.readline().split()), FALSE]
        circuit.latches.append(Latch(2 * index, following, reset if reset <= TRUE else None))
    shown = numbers(outputs)
    circuit.bad = numbers(bad) or shown
    circuit.constraints = numbers(constraints)
    circuit.justice = [numbers(size) for size in numbers(justice)]
    circuit.fairness = numbers(fairness)
    for index in range(inputs + latches + 1, inputs + latches + gates + 1):
        left = 2 * index - difference()
        circuit.gates.append((2 * index, left, left - difference()))
    return circuit


def reaches_bad(circuit: Circuit, wanted: int) -> int:
    """Adds a signal that holds at step n, from 0, of a path that ends there in the bad state."""
    allowed = circuit.all(*circuit.constraints)
    return circuit.all(circuit.bad[wanted], allowed, circuit.so_far(allowed ^ 1) ^ 1)


def closes_lasso(circuit: Circuit, wanted: int) -> int:
    """Adds a signal that holds after n steps that are a fair lasso (Biere, Artho and Schuppan)."""
    state = [latch.literal for latch in circuit.latches]
    starts_loop = circuit.input()
    has_started = circuit.so_far(starts_loop)
    in_loop = circuit.any(has_started, starts_loop)
    conditions = [has_started, circuit.so_far(circuit.all(*circuit.constraints) ^ 1) ^ 1]
    for literal in circuit.justice[wanted] + circuit.fairness:
        conditions.append(circuit.so_far(circuit.all(in_loop, literal)))
    for bit in state:
        copy = circuit.fresh()
        circuit.latches.append(Latch(copy, circuit.choose(has_started, copy, bit), FALSE))
        conditions.append(circuit.choose(bit, copy, copy ^ 1))
    return circuit.all(*conditions)


def as_safety(circuit: Circuit, output: int) -> bytes:
    """Binary AIGER with this one output, in which all latches start at 0."""
    is_later = circuit.so_far(TRUE)
    free = {latch.literal: circuit.input() for latch in circuit.latches if latch.reset is None}
    result = Circuit()
    meanings = {FALSE: FALSE} | {literal: result.input() for literal in circuit.inputs}
    stored = {latch.literal: result.fresh() for latch in circuit.latches}
    for latch in circuit.latches:
        value = stored[latch.literal]
        if latch.reset is None:
            value = result.choose(stored[is_later], value, meanings[free[latch.literal]])
        meanings[latch.literal] = value ^ (latch.reset or FALSE)

    def meaning(literal: int) -> int:
        return meanings[literal & ~1] ^ literal & 1

    for gate, left, right in circuit.gates:
        meanings[gate] = result.fresh()
        result.gates.append((meanings[gate], meaning(left), meaning(right)))
    lines = [f"aig {result.variables} {len(result.inputs)} {len(stored)} 1 {len(result.gates)}"]
    lines += [str(meaning(latch.following) ^ (latch.reset or FALSE)) for latch in circuit.latches]
    data = bytearray("\n".join([*lines, str(meaning(output)), ""]).encode())
    for gate, *operands in result.gates:
        for rest in (gate - max(operands), max(operands) - min(operands)):
            while rest >= 0x80:
                rest, low = divmod(rest, 0x80)
                data.append(0x80 + low)
            data.append(rest)
    return bytes(data)


def as_smv(circuit: Circuit, wanted: int) -> str:
    """A model whose one specification fails exactly on the fair lassos of a justice property."""

    def name(literal: int) -> str:
        return "!" * (literal & 1) + f"v{literal // 2}"

    lines = ["MODULE main", "DEFINE v0 := FALSE;"]
    lines += [f"VAR {name(literal)} : boolean;" for literal in circuit.inputs]
    for latch in circuit.latches:
        own = name(latch.literal)
        lines.append(f"VAR {own} : boolean; ASSIGN next({own}) := {name(latch.following)};")
        if latch.reset is not None:
            lines.append(f"ASSIGN init({own}) := {name(latch.reset)};")
    lines += [f"DEFINE {name(gate)} := {name(a)} & {name(b)};" for gate, a, b in circuit.gates]
    lines += [f"INVAR {name(literal)}" for literal in circuit.constraints]
    lines += [f"FAIRNESS {name(literal)}" for literal in circuit.justice[wanted] + circuit.fairness]
    return "\n".join([*lines, "LTLSPEC FALSE", ""])
