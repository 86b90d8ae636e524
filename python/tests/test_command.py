"""The command that the package installs, and that the package keeps up with it."""

import re
import signal
import subprocess
import sysconfig
from pathlib import Path

import pytest
from test_threads import HARD

import minlasso
from minlasso import options

COMMAND = Path(sysconfig.get_path("scripts"), "minlasso")


def run(*arguments):
    return subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False)


def test_the_command_answers_with_its_exit_statuses():
    found = run("solve", "--ltl", "G a", "--format", "word")
    assert (found.returncode, found.stdout) == (0, "cycle{a}\n")
    assert run("solve", "--ltl", "false").returncode == 1
    assert run("solve", "--no-such-flag").returncode == 2


def test_ctrl_c_gives_the_bounds_so_far():
    arguments = [COMMAND, "solve", "--ltl", " & ".join(HARD), "--engine", "sat", "-v"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stderr.readline()
        child.send_signal(signal.SIGINT)
        out, err = child.communicate()
    assert child.returncode == 3 and b"interrupted" in out and b"Traceback" not in err


def test_the_version_is_that_of_the_library():
    assert f'\nversion = "{minlasso.__version__}"\n' in Path("Cargo.toml").read_text()


@pytest.mark.parametrize(
    ("command", "keywords"),
    [
        ("solve", options.SolveOptions),
        ("audit", options.AuditOptions),
        ("tighten", options.TightenOptions),
        ("verify", options.Limits),
    ],
)
def test_each_flag_is_a_keyword(command, keywords):
    flags = re.findall(
        r"^ {2}(?:-\w, | {4})--([\w-]+)", run(command, "--help").stdout, re.MULTILINE
    )
    only_for_terminals = {"batch", "format", "full", "help", "json", "quiet", "verbose"}
    spelt = {keyword.rstrip("_").replace("_", "-") for keyword in keywords.__optional_keys__}
    assert spelt == set(flags) - only_for_terminals
