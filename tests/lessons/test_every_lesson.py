"""The stored notebooks: they run, they are fresh, and they read well without a kernel."""

import ast
import json
import re
from html import unescape
from html.parser import HTMLParser
from io import BytesIO

import nbformat
import pytest
from nbconvert import LatexExporter, MarkdownExporter
from PIL import Image

from docs import rebuild
from tests.helpers import prose

each_lesson = pytest.mark.parametrize("path", rebuild.LESSONS, ids=lambda path: path.stem)


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def images(notebook):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, pairs: tag == "img" and found.append(dict(pairs))
    for output in outputs(notebook):
        parser.feed(output.get("data", {}).get("text/html", ""))
    return found


@each_lesson
def test_it_runs_and_its_stored_text_is_fresh(path):
    stored = rebuild.read(path)
    assert not rebuild.stale_cells(stored, rebuild.execute(stored)), "run `make outputs`"


def test_stale_text_is_noticed_and_other_pixels_are_not():
    text = rebuild.LESSONS[0].read_text(encoding="utf-8")
    stored = nbformat.reads(text, 4)
    assert rebuild.stale_cells(stored, nbformat.reads(text.replace("product 1539", "product 1"), 4))
    assert not rebuild.stale_cells(stored, nbformat.reads(text.replace("iVBOR", "AAAA"), 4))


@each_lesson
def test_it_reads_without_a_kernel(path):
    notebook, text = rebuild.read(path), path.read_text(encoding="utf-8")
    nbformat.validate(notebook)
    assert path.stat().st_size < 3_000_000
    assert "jupyter.widget" not in text and "widgets" not in notebook.metadata
    for output in outputs(notebook):
        assert output.output_type != "error" and output.get("name") != "stderr"
        data = output.get("data", {})
        assert ("image/png" in data) == ("<img" in data.get("text/html", ""))
    assert all(len(image["alt"]) > 30 for image in images(notebook))
    for cell in notebook.cells:
        if cell.cell_type == "code" and re.search(
            r"\bwidgets\.(?!source|predict)[a-z]", cell.source
        ):
            still = "".join(out.get("data", {}).get("text/html", "") for out in cell.outputs)
            kind = "gif" if "player(" in cell.source else "png"
            assert f"data:image/{kind}" in still and "Check this" not in still
    words = re.sub(r"[\w+/=]{200,}", "", json.dumps(outputs(notebook)))
    assert not re.search(r"Fraction\(|/tmp|/home|/Users|site-packages", words)


@each_lesson
def test_it_has_the_frame_of_a_lesson(path):
    cells = rebuild.read(path).cells
    text = [cell.source for cell in cells if cell.cell_type == "markdown"]
    opening = " ".join(text[0].split())
    assert all(f"**{part}**" in opening for part in ("You will learn", "You need", "It takes"))
    assert len(re.findall(r"(?m)^# ", "\n".join(text))) == 1
    assert text[-1].startswith("## What to remember")
    assert "newcommand" not in "".join(text)
    for target in re.findall(r"\]\((?!https://)([^)]+)\)", "\n".join(text)):
        assert (path.parent / target).exists()


@each_lesson
def test_it_starts_with_a_few_lines_of_imports_and_help_if_they_fail(path):
    cells = rebuild.read(path).cells
    k = next(k for k, cell in enumerate(cells) if cell.cell_type == "code")
    advice, setup = cells[k - 1 : k + 1]
    assert setup.metadata.tags == ["setup"] and len(setup.source.strip().splitlines()) <= 3
    assert all(isinstance(s, ast.Import | ast.ImportFrom) for s in ast.parse(setup.source).body)
    assert (advice.id, advice.metadata.tags) == ("setup-help", ["notebook-only"])
    assert all(fact in advice.source for fact in ("Run All", "too old", "%pip install", "restart"))


@each_lesson
def test_every_picture_and_table_reaches_latex(path):
    notebook = rebuild.read(path)
    # Only Markdown needs pandoc, so leave it out.
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for output in outputs(notebook):
        output.get("data", {}).pop("text/markdown", None)
    latex, resources = LatexExporter().from_notebook_node(notebook)
    assert latex.count(r"\adjustimage{") == len(resources["outputs"]) >= len(images(notebook))
    assert all(Image.open(BytesIO(png)).format == "PNG" for png in resources["outputs"].values())
    printed = set(latex.split())
    for output in outputs(notebook):
        data = output.get("data", {})
        assert not re.match(r"<(HTML|IPython|Figure|fairnb)", data.get("text/plain", ""))
        for cell in re.findall(r"(?s)<t[hd] .*?</t[hd]>", data.get("text/html", "")):
            words = set(unescape(re.sub(r"<[^>]*>", "", cell)).split())
            assert words <= set(data["text/plain"].split())
            assert {word for word in words if word.isalnum() and word.isascii()} <= printed


@each_lesson
def test_every_picture_and_table_reaches_markdown(path):
    notebook = rebuild.read(path)
    markdown, _ = MarkdownExporter().from_notebook_node(notebook)
    assert all(image["alt"] in unescape(markdown) for image in images(notebook))
    assert markdown.count("<table") >= json.dumps(outputs(notebook)).count("<table")


@each_lesson
def test_a_reader_who_sees_folds_open_can_stop_before_each_answer(path):
    cells = rebuild.read(path).cells
    asked = sum("**Try it.**" in cell.source for cell in cells)
    assert asked <= sum("answer" in cell.metadata.get("tags", ()) for cell in cells)
    for cell in cells:
        if {"answer", "hint", "solution"} & set(cell.metadata.get("tags", ())):
            assert re.match(r"<details>\n<summary>.*</summary>\n<p [^>]*>✋ Stop here", cell.source)


def test_a_number_in_the_prose_needs_a_source_and_a_reference_does_not():
    said = "In [3. Rules](03.ipynb), lesson 4 has 1,080 of 29,792, or 0.036, and then 777."
    page = [
        nbformat.v4.new_code_cell("grab = 29792"),
        nbformat.v4.new_markdown_cell(said, id="said"),
    ]
    assert list(prose.unsourced(page, {"said": [1080, 1080 / 29792]})) == [("said", "777")]
    with pytest.raises(AssertionError):
        prose.assert_says("01", "lesson01-19", 1350, 1539)  # Both are there, in the other order.
