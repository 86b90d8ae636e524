//! Recognizes files in languages that are not read, to say so and to name the way in.

use super::comments::Comments;
use super::cursor::is_word_part;
use super::formulas::spellings::infix_word;
use super::input::extension;

/// So many bytes of a file are looked at.
const HEAD: usize = 1 << 14;

const PROMELA: &str = "this is Promela, of which only a never claim on its own can be read; `spin -f` writes the claim of a formula, and LTSmin can export a model's states as an Aldebaran file";
const VERILOG: &str = "this is Verilog, which cannot be read; Yosys turns it into AIGER (`write_aiger`) or BTOR2 (`write_btor`), see docs/hardware.md";
const VHDL: &str =
    "this is VHDL, which cannot be read; Yosys with the GHDL plugin turns it into AIGER or BTOR2";
const TLSF: &str =
    "this is TLSF, which cannot be read; `syfco -f ltlxba -m fully` writes its formula";
const PSL: &str =
    "this is PSL, which cannot be read; Spot's `ltl2tgba` turns a PSL formula into HOA";
const MCRL2: &str = "this is an mCRL2 specification or its binary form; `mcrl22lps` and `lps2lts` write its states as an Aldebaran file (.aut)";
const BCG: &str = "this is CADP's BCG; `bcg_io` turns it into an Aldebaran file (.aut)";
const NETLIST: &str =
    "this is a netlist in BLIF or BENCH; ABC (`strash; write_aiger`) turns it into AIGER";
const SMT: &str =
    "this is SMT-LIB or VMT, which cannot be read; circuits can be given as BTOR2 or AIGER";
const DIMACS: &str = "this is a DIMACS file, which only `minlasso generate` takes";
const DSTAR: &str =
    "this is the old format of ltl2dstar; `--output-format=hoa` or Spot's `autfilt` gives HOA";
const XML: &str = "this is XML, which cannot be read; GOAL can save an automaton as HOA or BA";
const PRISM: &str = "this is a PRISM model, and probabilistic systems are not supported";
const TLC_CONFIG: &str = "this is a configuration for TLC; give the specification (.tla), with --config if the names differ";
const TLC_OUTPUT: &str = "this is what TLC prints; `minlasso audit` takes it as --witness";
const SBY: &str =
    "this is a job for SymbiYosys; give the AIGER or BTOR2 file that it writes under model/";
const ARCHIVE: &str = "this is compressed, but not with gzip; unpack it first";

/// What the file is, if its first words show it. No input that can be read starts like these.
pub fn by_content(head: &[u8]) -> Option<&'static str> {
    let signatures: [&[u8]; 4] = [b"PK\x03\x04", b"\xFD7zXZ", b"\x28\xB5\x2F\xFD", b"BZh91AY"];
    if signatures.iter().any(|signature| head.starts_with(signature)) {
        return Some(ARCHIVE);
    }
    let text = String::from_utf8_lossy(&head[..head.len().min(HEAD)]);
    // The end of the head may cut a comment, which then hides all that follows its start.
    let code = Comments::C.blanked(&text).or_else(|open| Comments::C.blanked(&text[..open]));
    code.ok()?.lines().map(str::trim).find_map(by_line)
}

/// The language that has lines like this one.
fn by_line(line: &str) -> Option<&'static str> {
    let keyword = &line[..line.len() - line.trim_start_matches(is_word_part).len()];
    let rest = line[keyword.len()..].trim_start();
    // In a formula only an operator can follow an atom, and in BA a comma and an arrow would.
    let name = &rest[..rest.len() - rest.trim_start_matches(is_word_part).len()];
    let has_name = !name.is_empty()
        && infix_word(name).is_none()
        && !(line.contains(',') && line.contains("->"));
    let starts = |openings: &[&str]| openings.iter().any(|opening| line.starts_with(opening));
    Some(match keyword {
        "active" if rest.contains("proctype") => PROMELA,
        "proctype" if has_name => PROMELA,
        "init" | "mtype" if rest.trim_start_matches(['=', ' ']).starts_with('{') => PROMELA,
        "chan" | "byte" if has_name && rest.contains([';', '[']) => PROMELA,
        "module" if has_name && rest.contains(['(', ';']) => VERILOG,
        "entity" | "architecture" if rest.ends_with(" is") => VHDL,
        "INFO" if rest.starts_with('{') => TLSF,
        "vunit" if has_name => PSL,
        "act" | "proc" | "sort" if has_name && rest.contains([';', '=', ':']) => MCRL2,
        "p" if rest.starts_with("cnf ") || rest.starts_with("edge ") => DIMACS,
        "DRA" | "DSA" if rest.starts_with("v2") => DSTAR,
        "SPECIFICATION" | "INVARIANT" if has_name => TLC_CONFIG,
        "TLC2" if rest.starts_with("Version") => TLC_OUTPUT,
        _ if starts(&["`timescale", "`default_nettype"]) => VERILOG,
        _ if starts(&[".model ", ".inputs ", ".outputs "]) => NETLIST,
        _ if starts(&["(declare-", "(set-logic", "(define-fun"]) => SMT,
        _ if starts(&["<?xml"]) => XML,
        _ if starts(&["[options]", "[engines]"]) => SBY,
        _ => return None,
    })
}

/// What a file of this name is, for when nothing else fits.
pub fn by_name(name: &str) -> Option<&'static str> {
    Some(match extension(name).as_str() {
        "pml" | "prom" | "promela" => PROMELA,
        "v" | "sv" => VERILOG,
        "vhd" | "vhdl" => VHDL,
        "tlsf" => TLSF,
        "psl" => PSL,
        "mcrl2" | "lps" | "lts" => MCRL2,
        "bcg" => BCG,
        "blif" | "bench" => NETLIST,
        "smt2" | "vmt" => SMT,
        "cnf" => DIMACS,
        "gff" | "xml" => XML,
        "prism" | "pm" | "nm" => PRISM,
        "cfg" => TLC_CONFIG,
        "sby" => SBY,
        "zip" | "xz" | "zst" | "bz2" => ARCHIVE,
        _ => return None,
    })
}
