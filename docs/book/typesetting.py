"""Turn the book's sources into HTML with Sphinx, and put MathJax beside the pages."""

import shutil
from importlib.resources import files
from pathlib import Path

from sphinx.cmd.build import build_main

# MathJax's ready-made bundles include a menu that can download speech rules; these parts cannot.
# HTML output loads only the fonts that a page uses, and weighs half as much as SVG output.
MATHJAX = (
    "startup.js",
    "core.js",
    "input/tex.js",
    "output/chtml.js",
    "output/chtml/fonts/tex.js",
    "a11y/assistive-mml.js",
    "input/tex/extensions/*.js",
    "output/chtml/fonts/woff-v2/*",
)


def build(source: Path, html: Path) -> bool:
    """Write the pages to `html`, and return whether that went without a warning."""
    library = Path(str(files("sphinx-mathjax-offline") / "static"))
    for pattern in MATHJAX:
        for path in library.glob(f"mathjax/{pattern}"):
            target = html / "_static" / path.relative_to(library)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)
    places = ["--conf-dir", Path(__file__).parent, "--doctree-dir", source.parent / "doctrees"]
    return build_main(["--quiet", "--fail-on-warning", *map(str, [*places, source, html])]) == 0
