"""How a problem set tries a student's answers: `unaided`, and the cell magic `%%tests`.

nbgrader runs tests and answers in one namespace, where her helper `is_cycle` and a test's would
overwrite each other. `%load_ext fairnb.exercises.grading` gives the tests a namespace of their own,
which all `%%tests` cells share. Only the answers named after `%%tests` are brought over from hers.

A test that fails is reported as "CALL returned RESULT, but REASON", where the reason is the message
of its `assert`.
"""

from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from copy import deepcopy
from io import StringIO
from textwrap import fill, shorten
from traceback import extract_tb
from typing import Any

from IPython.core.interactiveshell import InteractiveShell

from fairnb.exercises import watchdog
from fairnb.exercises.trial import excerpt, written_call

GRADED = 3  # A graded call gets this many times the time and memory of a self-check.

_latest: dict[str, Any] = {}  # the latest "call" to an answer, and its "result" if it gave one


def unaided(function: Callable[..., Any], *arguments: object) -> Any:
    """Call a graded answer on a copy of the arguments. It fails if it uses fairnb or never ends."""
    call, printed = shorten(written_call(function, arguments), 600), StringIO()
    _latest.clear()
    assert callable(function), f"The answer is {function!r}, not a function. Is its name reused?"
    _latest["call"] = call
    try:
        # Her warnings are printed too, since nbgrader fails a cell that writes to stderr.
        with redirect_stdout(printed), redirect_stderr(printed):
            _latest["result"] = watchdog.run(
                function, deepcopy(arguments), GRADED, barred=("fairnb.",)
            )
            return _latest["result"]
    except watchdog.Stopped as reason:
        _latest.clear()
        raise AssertionError(f"{call} {reason}") from None
    finally:
        if printed.tell():
            print(excerpt(printed))


def _explanation(error: Exception) -> str:
    """Say what the latest call was given, what came of it, and what is wrong with that."""
    call, failure = _latest.get("call"), f"{type(error).__name__}: {error}"
    if not call:
        return f"{failure}. Run the cells above." if isinstance(error, NameError) else str(error)
    if "result" not in _latest:
        if isinstance(error, NotImplementedError):
            return f"{call} has no answer yet. Put yours in place of `raise NotImplementedError()`."
        place = extract_tb(error.__traceback__)[-1]
        return f"{call} raised {failure}\nThat was in {place.name}, at: {place.line}"
    if not isinstance(error, AssertionError):
        reason = f"that is not the kind of result that the problem asks for ({failure})."
    elif error.args and isinstance(error.args[0], str):
        reason = error.args[0]
    else:  # The tests of earlier editions give no reason, or only their input.
        reason = "that fails the test."
    return f"{call} returned {shorten(repr(_latest['result']), 600)}, but {reason}"


def load_ipython_extension(shell: InteractiveShell) -> None:
    """Register the magic. IPython calls this for `%load_ext`."""
    names: dict[str, Any] = {"__name__": "tests"}

    def tests(answers: str, cell: str) -> None:
        """Run a cell of tests on the answers that its first line names."""
        for answer in answers.split():
            # A missing answer fails where it is used, after any helpers that later cells need.
            names.pop(answer, None)
            if answer in shell.user_ns:
                names[answer] = shell.user_ns[answer]
        source = f"\n{cell}"  # The lines keep the numbers that she sees.
        code = compile(source, shell.compile.cache(source, shell.execution_count - 1), "exec")
        _latest.clear()
        try:
            exec(code, names)
        except Exception as error:
            test = extract_tb(error.__traceback__)[1]
            said = f"{_explanation(error)}\nThe test is on line {test.lineno}: {test.line}"
            # nbgrader's feedback does not wrap, and would hide the reason beyond its right edge.
            lines = [fill(line, 100) for line in said.splitlines()]
            # IPython shows these lines in place of a traceback, which would be of our own code.
            error._render_traceback_ = lambda: lines  # type: ignore[attr-defined]
            raise

    shell.register_magic_function(tests, "cell")
