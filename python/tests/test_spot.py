"""Spot's objects as inputs."""

import runpy

import pytest

import minlasso

spot = pytest.importorskip("spot", reason="Spot's Python module is not installed")


def test_automata_formulas_and_words_are_inputs():
    formula = spot.formula('GFa & GF!a & G"Odd name"')
    automaton = formula.translate()
    assert minlasso.solve(formula).length == 2
    assert minlasso.solve(automaton).length == 2
    assert minlasso.solve(automaton, spec=formula).status == "none"
    assert minlasso.solve(ltl=formula, not_=automaton).status == "none"
    assert minlasso.audit(formula, word=automaton.accepting_word()).verdict != "invalid"
    assert spot.parse_word(minlasso.solve(formula).word).as_automaton().intersects(automaton)
    assert spot.are_equivalent(spot.automaton(minlasso.tighten(formula) + "\n"), automaton)


def test_an_automaton_is_no_formula():
    with pytest.raises(TypeError, match="takes no automaton"):
        minlasso.solve(spec=spot.translate("G a"))


def test_the_example_referees_spot():
    verdicts = runpy.run_path("python/examples/referee_spot.py")["verdicts"]
    assert set(verdicts) == {"shortest", "longer"}
