"""Turns parts and keywords into the arguments of the command."""

import os
import re
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches

from .options import SpotObject, Text

# The keywords whose values are inputs, as the parts are.
_INPUTS = frozenset({"system", "not_", "config", "map", "witness", "from_"})
# The keywords that take `True`, and no value on the command line.
_SWITCHES = frozenset({"two_letter", "looping", "streett"})
_EXTENSIONS = "aag|aig|aut|ba|btor2?|cfg|cnf|dot|gz|hoa|json|lbtt|ltlf?|never|out|pltl|smv|tla|wit"
# One word with a dot or a slash, a word that no formula but a lone atom is, or a known extension.
_FILE_NAME = re.compile(rf"[\w~:+@-]*[./\\][\w~:+@./\\-]*|[^\WGFX][\w-]*|.*\.({_EXTENSIONS})")


def _is_file_name(text: str) -> bool:
    """Whether a string names a file. One that only looks so does, lest a typo become a formula."""
    if "\n" in text or text in ("true", "false", "1", "0"):
        return False
    return os.path.exists(text) or _FILE_NAME.fullmatch(text) is not None


def _is_formula(value: SpotObject) -> bool:
    """Whether an object of Spot is a formula, and no automaton."""
    return hasattr(value, "is_ltl_formula")


def _formula_text(formula: SpotObject) -> str:
    """A formula of Spot with all brackets, which reads the same in every syntax."""
    return format(formula, "p")


class Arguments:
    """The words of one command, and the inputs among them that are in memory."""

    def __init__(
        self,
        command: str,
        parts: Iterable[object],
        options: Mapping[str, object],
        known: Collection[str],
    ) -> None:
        self.words = ["minlasso", command]
        self.texts: dict[str, bytes] = {}
        for keyword, value in options.items():
            if keyword not in known:
                near = "".join(
                    f"; did you mean {one}?" for one in get_close_matches(keyword, known, 1)
                )
                raise TypeError(f"{command}() has no option {keyword}{near}")
            for one in value if isinstance(value, list | tuple) else [value]:
                self._add_option(keyword, one)
        self.words += ["--", *(self._input(part) for part in parts)]

    def _add_option(self, keyword: str, value: object) -> None:
        """Adds one flag. Its value follows `=`, so that it is never taken for another flag."""
        flag = "--" + keyword.rstrip("_").replace("_", "-")
        if keyword in _SWITCHES:
            self.words += [flag] if value else []
        elif value is None:
            return
        elif keyword in _INPUTS:
            self.words.append(f"{flag}={self._input(value)}")
        elif isinstance(value, SpotObject):
            if not _is_formula(value):
                raise TypeError(f"{keyword} takes no automaton; give it as a part, system or not_")
            self.words.append(f"{flag}={_formula_text(value)}")
        elif isinstance(value, os.PathLike):
            self.words.append(f"{flag}={os.fsdecode(value)}")
        elif isinstance(value, bool | bytes):
            raise TypeError(f"{keyword} takes no {type(value).__name__}")
        else:
            self.words.append(f"{flag}={value}")

    def _input(self, part: object) -> str:
        """The name of an input: a path, or the name under which its text is held."""
        if isinstance(part, os.PathLike) or (isinstance(part, str) and _is_file_name(part)):
            return os.fsdecode(part)
        if isinstance(part, str | bytes):
            return self._hold(Text(part))
        if isinstance(part, Text):
            return self._hold(part)
        if isinstance(part, SpotObject) and _is_formula(part):
            return self._hold(Text(_formula_text(part), "<formula>"))
        if isinstance(part, SpotObject):
            return self._hold(Text(part.to_str("hoa"), "<automaton>"))
        kind = type(part).__name__
        raise TypeError(f"an input is a path, text, or an automaton or formula of Spot, not {kind}")

    def _hold(self, text: Text) -> str:
        """Keeps the text under a name that no other input has."""
        name = text.name
        while name in self.texts or os.path.exists(name):
            name = f"{len(self.texts) + 1} {name}"
        content = text.content
        self.texts[name] = content.encode() if isinstance(content, str) else content
        return name
