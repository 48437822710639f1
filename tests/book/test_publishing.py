"""A book for a class: without solutions, with links to its notebooks, and fit for GitHub Pages."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup

from docs import rebuild
from docs.book.__main__ import main
from fairnb.classroom import material

LESSON = "02-the-price-of-efx"
LINK = (
    "https://hub.example/hub/user-redirect/git-pull?repo=r&urlpath=lab%2Ftree%2Fcourse%2F{}.ipynb"
)
pytestmark = pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")


def one_lesson(folder, change=lambda lesson: None):
    """Make a course of lesson 2, as far as its imports and from its exercises on."""
    lesson = rebuild.read(rebuild.ROOT / "notebooks" / f"{LESSON}.ipynb")
    tags = {"setup", "exercise", "hint", "solution"}
    lesson.cells[1:] = [cell for cell in lesson.cells if tags & set(cell.metadata.get("tags", ()))]
    lesson.cells[0].source = "# 2. A lesson\n\n**You will learn** much."
    change(lesson)
    (folder / "notebooks").mkdir()
    nbformat.write(lesson, folder / "notebooks" / f"{LESSON}.ipynb")
    words = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# Definitions")])
    nbformat.write(words, folder / "notebooks" / "definitions.ipynb")
    return lesson


def build(folder, *flags):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(material, "_PACKAGE", folder / "fairnb")
        patch.setattr("docs.book.pages.HERE", front(folder))
        patch.setattr(sys, "argv", ["book", str(folder / "book"), *flags])
        main()
    files = (path for path in (folder / "book").rglob("*") if path.is_file())
    return {path.relative_to(folder / "book").as_posix(): path.read_bytes() for path in files}


def front(folder):
    """Copy the front page, with its links turned to the one lesson that there is."""
    docs, here = rebuild.ROOT / "docs", folder / "front"
    here.mkdir(exist_ok=True)
    shutil.copy(docs / "algorithm1.gif", folder)
    text = (docs / "book" / "front.md").read_text("utf-8")
    (here / "front.md").write_text(re.sub(r"\(\d[\w-]+\.", f"({LESSON}.", text), "utf-8")
    return here


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """The whole book, and then one for a class in the same folder."""

    def mark(lesson):
        for cell in lesson.cells:
            if "solution" in cell.metadata.get("tags", ()):
                cell.source += "\n\nzanzibar"

    folder = tmp_path_factory.mktemp("course")
    one_lesson(folder, mark)
    hub = LINK.format("01-the-inheritance")
    return build(folder), build(folder, "--no-solutions", "--hub", hub), folder


def holding(book, word):
    return {name for name, contents in book.items() if word in contents}


def test_no_file_of_a_book_without_solutions_has_one_or_a_verdict(books):
    whole, bare, _ = books
    assert holding(whole, b"zanzibar") == {f"{LESSON}.html", f"{LESSON}.ipynb", "searchindex.js"}
    assert holding(whole, b'"verdicts":') and holding(whole, b'data-exercise="')
    for secret in b"zanzibar", b'"verdicts":', b'data-exercise="':
        assert holding(bare, secret) == set()
    assert holding(bare, b"<summary>Hint") == {f"{LESSON}.html", f"{LESSON}.ipynb"}


@pytest.mark.parametrize("name", [LESSON, "definitions"])
def test_a_page_offers_its_notebook_and_the_hub_if_there_is_one(books, name):
    for book, hub in zip(books[:2], ([], [LINK.format(name)]), strict=True):
        links = BeautifulSoup(book[f"{name}.html"], "html.parser").select("h1 + p a")
        assert [link["href"] for link in links] == [f"{name}.ipynb", *hub]
        assert links[0].has_attr("download")
        notebook = nbformat.reads(book[f"{name}.ipynb"].decode(), 4)
        nbformat.validate(notebook)
        assert "Download" not in notebook.cells[0].source


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_the_manuals_steps_publish_every_file_and_turn_jekyll_off(books, tmp_path):
    _, bare, folder = books
    manual = (rebuild.ROOT / "docs" / "reading.md").read_text("utf-8")
    steps = re.search(r"(?s)cd ~/book\n(.*?)```", manual)[1]
    script = f"""git init --bare {tmp_path}/course
        git config --global user.name Test; git config --global user.email test@example.invalid
        {steps.replace("COURSE_URL", f"{tmp_path}/course")}
        git -C {tmp_path}/course ls-tree -r --name-only gh-pages > {tmp_path}/listed"""
    environment = os.environ | {"GIT_CONFIG_GLOBAL": str(tmp_path / "gitconfig")}
    subprocess.run(["sh", "-ec", script], cwd=folder / "book", env=environment, check=True)
    assert set((tmp_path / "listed").read_text().splitlines()) == set(bare) >= {".nojekyll"}


def test_a_filled_gap_stops_the_book(tmp_path, capsys):
    def fill(lesson):
        for cell in lesson.cells:
            if cell.id == "how-many-agents":
                cell.source = cell.source.replace("...", "14")

    one_lesson(tmp_path, fill)
    with pytest.raises(SystemExit, match="1"):
        build(tmp_path)
    assert "how-many-agents" in capsys.readouterr().err and not (tmp_path / "book").exists()


@pytest.mark.parametrize("link", ["hub.example", "javascript:alert(1)"])
def test_a_hub_must_be_a_whole_link(link, tmp_path, capsys):
    with pytest.raises(SystemExit, match="2"):
        build(tmp_path, "--hub", link)
    assert "https://" in capsys.readouterr().err
