"""What can go wrong. A search that reaches a limit is no error: it answers `undecided`."""


class Error(Exception):
    """The base of all errors of this package."""


class InputError(Error, ValueError):
    """An input is malformed.

    `name` is the file or option, and `cause` what is wrong. `line` and `column` count from 1, and
    are `None` if the fault has no one place.
    """

    def __init__(
        self, message: str, name: str, line: int | None, column: int | None, cause: str
    ) -> None:
        # With all of them in `args`, the error can be pickled and so come from another process.
        super().__init__(message, name, line, column, cause)
        self.name = name
        self.line = line
        self.column = column
        self.cause = cause

    def __str__(self) -> str:
        return str(self.args[0])


class FileError(Error, OSError):
    """A file could not be read or written."""


class MissingFileError(FileError, FileNotFoundError):
    """A file does not exist."""


class QueryError(Error, ValueError):
    """The inputs and options do not make a question that has an answer."""


class TooLargeError(Error):
    """Something other than a search passed a limit on its size."""


class StoppedError(Error, TimeoutError):
    """The time ran out outside a search, as while an input was read."""


class SolverError(Error):
    """A SAT solver crashed or gave an answer that is not true."""


class InternalError(Error):
    """A cross-check failed. This is a bug in minlasso."""


class QueryWarning(UserWarning):
    """Something looked wrong without being an error, or more can be said than the answer says."""
