//! The values of expressions.

use crate::helpers::{assert_always, assert_lengths};

#[test]
fn operators_bind_as_in_nusmv() {
    assert_always(
        "",
        &[
            "2 + 3 * 4 = 14 & 10 - 3 - 2 = 5 & 7 mod 4 * 2 = 6 & 1 + 7 mod 4 = 4",
            "TRUE | TRUE & FALSE",
            "!(TRUE | TRUE xor TRUE)",
            "FALSE -> FALSE -> FALSE",
            "FALSE -> TRUE <-> FALSE",
            "!(TRUE | FALSE ? FALSE : TRUE)",
            "(FALSE ? 1 : TRUE ? 2 : 3) = 2",
            "3 in 1 union 2..4 = TRUE",
            "0ub4_0001 << 1 + 1 = 0ub4_0100",
            "!0ub2_01 :: 0ub1_1 = 0ub3_101",
            "FALSE xnor FALSE",
        ],
    );
}

#[test]
fn integers_widen_and_division_truncates() {
    assert_always(
        "VAR a : -9..9; b : {-5, 5}; big : 0..255; INIT a = -7 & b = 5 & big = 255 \
         ASSIGN next(a) := a; next(b) := b; next(big) := big;",
        &[
            "a / b = -1 & a mod b = -2 & -a / -b = -1 & -a mod -b = 2 & a / -b = 1",
            "big + 1 = 256 & big * big * big * big * big = 1078203909375 & 0 - big < 0",
            "abs(a) = 7 & min(a, b) = a & max(a, b) = b",
            "count(a < 0, b < 0, big > 0) = 2 & toint(a < 0) = 1 & bool(a) & !bool(a + 7)",
        ],
    );
}

#[test]
fn words_wrap_and_know_their_sign() {
    assert_always(
        "FROZENVAR u : word[4]; s : signed word[4]; INIT u = 0ud4_13 & s = -0sd4_3",
        &[
            "u + 0ud4_5 = 0ud4_2 & u * u = 0ud4_9 & u / 0ud4_4 = 0ud4_3 & -u = 0ud4_3",
            "s / 0sd4_2 = -0sd4_1 & s mod 0sd4_2 = -0sd4_1 & s < 0sd4_0 & u > 0ud4_7",
            "u >> 1 = 0ub4_0110 & s >> 1 = 0sb4_1110 & u << 4 = 0ub4_0 & s << 0ub1_1 = 0sb4_1010",
            "signed(u) = s & unsigned(s) = u & toint(u) = 13 & toint(s) = -3",
            "u[3:2] = 0ub2_11 & s[0:0] :: u = 0ub5_11101 & bool(u[0:0]) & word1(TRUE) = 0ub1_1",
            "extend(u, 2) = 0ud6_13 & extend(s, 2) = -0sd6_3 & sizeof(u :: s) = 8",
            "resize(u, 2) = 0ub2_01 & resize(s, 2) = 0sb2_11 & resize(s, 1) = 0sb1_1",
            "(u & 0ub4_0110) = 0ub4_0100 & (u -> 0ub4_0) = !u & (u xnor u) = 0h_f",
        ],
    );
}

#[test]
fn word_constants_take_every_base_and_any_width() {
    assert_always(
        "FROZENVAR wide : word[200]; INIT wide = !0ud200_0",
        &[
            "0b_0000_1011 = 0h_0b & 0uo8_13 = 0uD8_11 & sizeof(0o_17) = 6",
            "toint(0sh4_f) = -1 & toint(-0sd4_8) = -8",
            "swconst(-3, 4) = 0sb4_1101 & uwconst(-1, 3) = 0ud3_7 & uwconst(5, 3) = 0ub3_101",
            "wide + 0ud200_1 = 0ud200_0 & toint(wide) > 99999999999999999999999",
        ],
    );
}

#[test]
fn enumerations_mix_names_and_integers() {
    assert_always(
        "VAR a : {off, 3, -1, full.stop}; b : {on, off}; c : {off, 3}; \
         ASSIGN c := off; CONSTANTS spare; DEFINE d := spare;",
        &[
            "a = b -> a = off",
            "a in {-1, 3} xor a in {off, full.stop}",
            "a in -1..3 <-> a = -1 | a = 3",
            "c != 3 & d != b",
        ],
    );
}

#[test]
fn sets_are_compared_by_inclusion() {
    assert_always(
        "VAR b : boolean; n : 0..3; DEFINE s := b ? {0, n} : 1..3;",
        &[
            "{1, 2} in 0..2 & !(0..3 in {0, 1, 3})",
            "s in 0..3",
            "2 in s <-> !b | n = 2",
            "b in {b}",
        ],
    );
}

#[test]
fn arrays_nest_and_take_any_index() {
    assert_always(
        "VAR i : -1..0; j : 1..2; w : word[1]; grid : array -1..0 of array 1..2 of 0..9; \
         ASSIGN grid[-1][1] := 1; grid[-1][2] := 2; grid[0][1] := grid[-1][j] + 2; grid[0][2] := 7; \
         DEFINE table := [[4, 5], [6, j]]; row := grid[i];",
        &[
            "grid[i][j] = case i < 0 : j; j = 1 : 3; TRUE : 7; esac",
            "table[w][1] = (bool(w) ? j : 5)",
            "row[2] = (i = 0 ? 7 : 2) & row = grid[i]",
            "(i = 0 ? table[0] : table[1])[0] = 4 - 2 * i",
        ],
    );
}

#[test]
fn arrays_that_words_index_are_read_and_written() {
    assert_lengths(
        "VAR memory : array word[2] of word[3]; at : word[2]; \
         ASSIGN init(memory) := CONSTARRAY(typeof(memory), 0ud3_0); init(at) := 0ud2_0; \
         next(at) := at + 0ud2_1; next(memory) := WRITE(memory, at, 0ud3_5); \
         INVARSPEC READ(memory, 0ud2_2) = 0ud3_0",
        &[4],
    );
}

#[test]
fn identifiers_and_comments_are_nusmv_s() {
    assert_always(
        "/-- two\nlines --/ VAR a-1 : 0..1; a : 5..6; x$y#z : boolean; \"odd name\" : boolean; -- rest\n\
         count : 0..1; flat.name[2] : boolean; ASSIGN \"odd name\" := flat.name[2];",
        &[
            "a-1 < a - 1",
            "x$y#z | !x$y#z",
            "\"odd name\" = flat . name [2]",
            "count(count < 2) = 1",
        ],
    );
}

#[test]
fn old_models_write_numbers_for_booleans() {
    assert_lengths(
        "VAR low : boolean; high : boolean; coin : boolean; \
         ASSIGN init(low) := 0; init(high) := 0; init(coin) := 0..1; next(coin) := {0, 1}; \
         next(low) := case low = 1 : 0; 1 : 1; esac; next(high) := (high + low) mod 2; \
         INVARSPEC low + 2 * high < 3 SPEC AG 1 LTLSPEC G (coin -> X coin)",
        &[4, 0, 4],
    );
}
