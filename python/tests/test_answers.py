"""Inputs of each kind, and what answers hold."""

import json
import pickle
from pathlib import Path

import pytest

import minlasso

LOCK = Path("examples/Lock.dot")
TOGGLE = """HOA: v1 Start: 0 AP: 1 "a" Acceptance: 0 t
--BODY-- State: 0 [0] 1 State: 1 [!0] 0 --END--"""


def test_the_attributes_are_the_fields_of_the_json():
    for answer in [
        minlasso.solve(ltl="a & G(a <-> X !a)"),
        minlasso.solve(spec="G a", measure="prefix"),
        minlasso.solve(ltl="G[0:8] a & X[9] G !a", minimize="compressed"),
        minlasso.solve("examples/ring.hoa", max_length=2),
        minlasso.audit(ltl="G a", word="cycle{!a}"),
    ]:
        for name, value in json.loads(answer.render("json")).items():
            assert getattr(answer, name) == value


def test_an_answer_has_python_values():
    answer = minlasso.solve(ltl=["a", "G(a <-> X !a)"])
    assert (answer.status, answer.length, answer.stem, answer.reason) == ("shortest", 2, [], None)
    assert [step["letter"] for step in answer.steps] == [{"a": True}, {"a": False}]
    assert repr(answer) == "<Answer status='shortest' measure='word' length=2 lower_bound=2>"
    assert str(answer).startswith("shortest: word of length 2")
    none = minlasso.solve(ltl="G a & F !a")
    assert (none.status, none.length, none.lower_bound) == ("none", None, None)


def test_variables_have_their_types():
    state = r"/\\ f = (<<1, 2>> :> {[a |-> 1]})\n/\\ r = [s |-> <<\"x\", TRUE>>, t |-> 1..3]"
    dump = f'strict digraph DiskGraph {{\n1 [label="{state}",style = filled]\n}}'
    with pytest.warns(minlasso.QueryWarning):
        answer = minlasso.solve(dump, show=["*", "absent"])
    assert answer.cycle[0]["parts"][0]["data"] == {
        "f": {(1, 2): frozenset({(("a", 1),)})},
        "r": {"s": ["x", True], "t": range(1, 4)},
    }


def test_a_wide_word_is_an_int():
    model = "1 sort bitvec 100\n2 ones 1\n3 state 1 wide\n4 init 1 3 2\n5 next 1 3 3\n"
    answer = minlasso.solve(minlasso.Text(model, "wide.btor2"), ltl="true")
    assert answer.steps[0]["parts"][0]["data"] == {"wide": 2**100 - 1}


@pytest.mark.parametrize("part", [TOGGLE, TOGGLE.encode(), minlasso.Text(TOGGLE), "GFa & GF!a"])
def test_a_part_can_be_text(part):
    assert minlasso.solve(part).length == 2


def test_a_part_can_be_a_path():
    assert minlasso.solve(LOCK, spec='G "owner = 0"').length == 3
    assert minlasso.solve(system=str(LOCK), spec='G "owner = 0"').length == 3
    inclusion = minlasso.solve("examples/any-order.ba", not_="examples/read-first.ba")
    assert inclusion.word == "cycle{open; close}"


@pytest.mark.parametrize("name", ["absent.hoa", "absent", "no/such", "no such.smv", Path("--json")])
def test_a_mistyped_path_is_neither_a_formula_nor_an_option(name):
    with pytest.raises(FileNotFoundError, match=str(name)):
        minlasso.solve(name)


def test_two_texts_stay_apart():
    assert minlasso.solve("G a", "F !a").status == "none"


def test_several_questions_need_solve_all():
    with pytest.raises(minlasso.QueryError, match="solve_all"):
        minlasso.solve("G a\nfalse\n")
    assert [answer.status for answer in minlasso.solve_all("G a\nfalse\n")] == ["shortest", "none"]


def test_an_error_has_its_place():
    with pytest.raises(minlasso.InputError, match=r"^broken\.hoa:2:9: expected") as caught:
        minlasso.solve(minlasso.Text("HOA: v1\nStates: x", "broken.hoa"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.name, error.line, error.column) == ("broken.hoa", 2, 9)
    assert isinstance(error, minlasso.Error)


def test_bad_options_are_refused():
    with pytest.raises(TypeError, match="did you mean timeout"):
        minlasso.solve(ltl="a", timeuot=1)
    with pytest.raises(TypeError, match="not int"):
        minlasso.solve(3)
    with pytest.raises(minlasso.QueryError, match="possible values: word, lasso"):
        minlasso.solve(ltl="a", measure="lap")
    with pytest.raises(minlasso.QueryError, match="one of text, json"):
        minlasso.solve(ltl="a").render("pdf")


def test_a_notebook_gets_the_page_without_its_frame():
    page = minlasso.solve(ltl='G "<b>"')._repr_html_()
    assert "<svg" in page and "&lt;b&gt;" in page
    assert not any(text in page for text in ["<b>", "<html", "<body", ":root"])
    assert "verdict longer" in minlasso.audit(ltl="G a", word="a; cycle{a}")._repr_html_()


def test_audit_gives_each_verdict():
    longer = minlasso.audit(TOGGLE, word="a; !a; cycle{a; !a}")
    assert (longer.verdict, longer.claimed_length, longer.length) == ("longer", 4, 2)
    assert longer.ratio == 2
    assert minlasso.audit(TOGGLE, witness=longer.render("json")).verdict == "shortest"
    invalid = minlasso.audit(TOGGLE, word="cycle{a}")
    assert invalid.verdict == "invalid" and invalid.cause


def test_a_certificate_is_verified_until_it_is_changed(tmp_path):
    answer = minlasso.solve(TOGGLE, certificate=tmp_path / "proof")
    result = minlasso.verify(tmp_path / "proof")
    assert result and result.length == answer.length
    lasso = tmp_path / "proof" / "lasso.json"
    lasso.write_text(lasso.read_text().replace("true", "false"))
    result = minlasso.verify(tmp_path / "proof")
    assert not result and result.cause
    with pytest.warns(minlasso.QueryWarning, match="no certificate"):
        minlasso.solve(ltl="false", certificate=tmp_path / "none")


def test_tighten_gives_an_automaton_whose_runs_are_lassos():
    tight = minlasso.tighten(ltl="X X a")
    assert minlasso.solve(tight, measure="run").length == 1
    with pytest.raises(minlasso.TooLargeError):
        minlasso.tighten("examples/every-third.hoa", max_states=3)


def test_generate_gives_an_instance_with_its_known_answer(tmp_path):
    folder = tmp_path / "tour"
    manifest = minlasso.generate("hamiltonian", folder, size=6, plant="solvable", looping=False)
    assert minlasso.solve(folder / "automaton.hoa").length == manifest["guarantee"]["length"] == 6
    manifest = minlasso.generate("sat-witness", tmp_path / "sat", from_="p cnf 1 1\n1 0\n")
    assert manifest["family"] == "sat-witness"


def test_the_example_of_the_manual_runs():
    exec(Path("docs/library.md").read_text().split("```python\n")[1].split("```")[0])
