"""Hand out the fairnb lessons, fetch the problem set, or try the course on a JupyterHub."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from fairnb import version
from fairnb.classroom import ClassroomError, hub, material
from fairnb.classroom.handout import hand_out

_COMMANDS = {
    "lessons": "Write the lessons, without outputs, into a folder.",
    "problem-set": "Write the problem set's nbgrader source, with solutions, into a folder.",
    "hub": "Start a trial JupyterHub that only this computer can reach. Ctrl-C deletes it.",
}


def _folder(text: str) -> Path:
    if not text:
        raise argparse.ArgumentTypeError("name a folder, or . for this one")
    return Path(os.path.expanduser(text))


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = argparse.ArgumentParser(prog="fairnb", description=__doc__, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"fairnb {version.current()}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name != "hub":
            made = "made if it is missing; a file that is already there is never changed"
            command.add_argument("folder", metavar="DIR", type=_folder, help=made)
    commands.choices["lessons"].add_argument(
        "--no-solutions", action="store_true", help="leave out the solutions; the hints stay"
    )
    if isinstance(sys.stdout, io.TextIOWrapper):  # Its encoding may lack a letter of a path.
        sys.stdout.reconfigure(errors="backslashreplace")
    options = parser.parse_args(arguments)
    try:
        if options.command == "lessons":
            hand_out(material.lessons(solutions=not options.no_solutions), options.folder)
        elif options.command == "problem-set":
            hand_out(material.problem_set(), options.folder)
            print(
                "Keep this folder from students: it holds the solutions and the hidden tests.\n"
                "To make their version, run there: nbgrader generate_assignment efx"
            )
        else:
            hub.run()
    except ClassroomError as error:
        print(f"fairnb: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
