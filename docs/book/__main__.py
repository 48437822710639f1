"""Build the lessons as static HTML. Open index.html in the result; no server is needed."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from docs.book import folder
from docs.book.assets import Assets
from fairnb.classroom import ClassroomError, material


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m docs.book", description=__doc__)
    parser.add_argument(
        "out",
        nargs="?",
        type=Path,
        default=Path(__file__).parents[2] / "build/book",
        metavar="OUT",
        help="a new or empty folder, or an earlier book (default: build/book)",
    )
    parser.add_argument(
        "--no-solutions", action="store_true", help="leave out solutions and marking; hints stay"
    )
    parser.add_argument("--hub", metavar="LINK", default="", help="your students' link to the hub")
    options = parser.parse_args()
    out, hub = options.out, options.hub
    if hub and not hub.startswith(("https://", "http://")):
        parser.error("--hub takes a whole link, which begins with https://")
    try:
        folder.require_free(out)
        from docs.book import pages, typesetting

        with TemporaryDirectory() as scratch:
            source, html = Path(scratch, "source"), Path(scratch, "html")
            notebooks = material.lessons(solutions=not options.no_solutions)
            pages.write(source, Assets(html), notebooks, hub)
            if not typesetting.build(source, html):
                parser.exit(1, f"The build reported the problems above. {out} is unchanged.\n")
            folder.publish(html, out)
    except ModuleNotFoundError as error:
        parser.exit(1, f'{error}. Install what the book needs: pip install --editable ".[book]"\n')
    except (ClassroomError, OSError, ValueError) as error:
        parser.exit(1, f"{error}\n")
    print(f"Open {out / 'index.html'}")


if __name__ == "__main__":
    main()
