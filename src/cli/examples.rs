//! The examples at the end of `--help`. A test runs them in order, beside the folder `examples`.

pub const ALL: &str = "\
Examples:
  minlasso solve examples/ring.hoa
  minlasso solve --ltl 'G(req -> F ack) & G F req'
  minlasso solve examples/Lock.dot --spec 'G F \"pc[1] = cs\"' --weak-fair 'Ask|Enter|Leave'
  minlasso audit --ltl 'G F a & G F !a' --word 'a; cycle{a; !a}'

Exit status: 0 shortest, 1 none (or a claim that loses), 2 bad input, 3 undecided, 4 a bug.";

pub const SOLVE: &str = "\
Examples:
  # A counterexample to inclusion
  minlasso solve examples/any-order.ba --not examples/read-first.ba
  # A finite counterexample of a circuit, as a waveform
  minlasso solve examples/arbiter.aag --spec 'G !grant1' --measure prefix --format vcd
  # A lasso of a state graph, with one variable shown
  minlasso solve examples/Lock.dot --spec 'G F \"@Leave\"' --weak-fair Ask --show pc
  # With a proof that anyone can check
  minlasso solve examples/ring.hoa --timeout 60 --certificate proof";

pub const AUDIT: &str = "\
Examples:
  minlasso audit --ltl 'G F a & G F !a' --word 'a; cycle{a; !a}'
  minlasso audit examples/counter.pltl --length 12
  minlasso solve examples/arbiter.aag --spec 'G !grant1' --format aiger > trace.wit
  minlasso audit examples/arbiter.aag --spec 'G !grant1' --witness trace.wit";

pub const ENCODE: &str = "\
Examples:
  minlasso encode examples/ring.hoa --bound 8 > ring.cnf
  cadical ring.cnf > ring.model
  minlasso decode examples/ring.hoa --bound 8 ring.model";

pub const GENERATE: &str = "\
Examples:
  minlasso generate hamiltonian --seed 1 --size 8 --plant solvable --out tour
  minlasso solve tour/automaton.hoa --json > answer.json
  minlasso generate --explain tour answer.json";
