"""`fairnb lessons` and `fairnb problem-set`: what they write, and what they leave alone."""

import errno
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest

from fairnb.__main__ import main
from fairnb.classroom import material
from fairnb.exercises import check

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
LESSONS = sorted(NOTEBOOKS.glob("*.ipynb"))  # The page of definitions is the last.


def cells(path, without=None):
    return [
        (cell.id, cell.source, cell.metadata.get("tags"))
        for cell in nbformat.read(path, 4).cells
        if without not in cell.metadata.get("tags", ())
    ]


def test_the_copies_are_the_lessons_without_outputs_and_nothing_else(tmp_path):
    folder = tmp_path / "new" / "cours d'été"
    assert main(["lessons", str(folder)]) == 0
    assert sorted(path.name for path in folder.rglob("*")) == [path.name for path in LESSONS]
    for source in LESSONS:
        text = (folder / source.name).read_bytes().decode()
        copy = nbformat.reads(text, 4)
        nbformat.validate(copy)
        assert cells(folder / source.name) == cells(source)
        assert not any(cell.get("outputs") or cell.get("execution_count") for cell in copy.cells)
        assert "outputs_hidden" not in text
        assert text == nbformat.writes(copy) + "\n", "not laid out as Jupyter would save it"


def test_solutions_can_be_left_out(tmp_path):
    main(["lessons", str(tmp_path), "--no-solutions"])
    for source in LESSONS:
        assert cells(tmp_path / source.name) == cells(source, without="solution")
        assert b"<summary>Solution" not in (tmp_path / source.name).read_bytes()
    assert b"<summary>Hint" in (tmp_path / LESSONS[0].name).read_bytes()


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """The instructor's own notebooks, and a way to work in lesson 2."""
    folder = shutil.copytree(NOTEBOOKS, tmp_path / "notebooks")
    monkeypatch.setattr(material, "_PACKAGE", tmp_path / "fairnb")
    path = folder / LESSONS[1].name
    lesson = nbformat.read(path, 4)
    (exercise,) = (cell for cell in lesson.cells if cell.id == "how-many-agents")
    return SimpleNamespace(
        path=path, lesson=lesson, exercise=exercise, save=lambda: nbformat.write(lesson, path)
    )


def test_her_prose_goes_out_and_her_copies_and_typing_do_not(clone, tmp_path):
    for stray in f"{clone.path.stem}-Copy1.ipynb", "02-mine.ipynb", "Untitled.ipynb":
        shutil.copy(clone.path, clone.path.with_name(stray))
    clone.lesson.cells[0].source += "\n\nBring a pencil."
    clone.lesson.metadata.widgets = {"state": "her own salary"}
    clone.exercise.source += "  # a whole number"
    clone.lesson.cells.append(nbformat.v4.new_code_cell("def best_friend():\n    answer = 1"))
    clone.save()
    assert main(["lessons", str(tmp_path / "out")]) == 0
    assert sorted(os.listdir(tmp_path / "out")) == [path.name for path in LESSONS]
    copy = (tmp_path / "out" / clone.path.name).read_text("utf-8")
    assert "Bring a pencil." in copy and "a whole number" in copy and "salary" not in copy


CHECK = 'check("how-many-agents", answer)'


@pytest.mark.parametrize("flags", [[], ["--no-solutions"]])
@pytest.mark.parametrize(
    ("source", "tags", "marked"),
    [
        (f"answer = 14\n{CHECK}", ["exercise"], None),
        ("answer = 14", ["exercise"], None),
        (f"answer = 14  # was ...\n{CHECK}", ["exercise"], None),
        (f"answer = 14\n{CHECK}", [], None),
        (f"answer = ...\nanswer = 14\n{CHECK}", ["exercise"], 14),
        (f"answer = ...\nanswer = 14 - 1\n{CHECK}", ["exercise"], 13),
        (f"answer = ...\nanswer = 14\n{CHECK}", ["exercise"], None),
        ("answer = 14", [], None),
        ("def best_fair_product(instance):\n    return 14", [], None),
        (f"low = 14\nanswer = ...\n{CHECK}", ["exercise", "gaps-2"], ...),
    ],
)
def test_a_filled_gap_stops_the_handout(source, tags, marked, flags, clone, tmp_path, capsys):
    clone.exercise.source, clone.exercise.metadata.tags = source, tags
    if marked:
        verdict = {"text/plain": repr(check("how-many-agents", marked))}
        clone.exercise.outputs = [nbformat.v4.new_output("display_data", verdict)]
    clone.save()
    assert main(["lessons", str(tmp_path / "out"), *flags]) == 1
    said = capsys.readouterr().err
    assert clone.path.name in said and "how-many-agents" in said and source in said
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("path", LESSONS[:-1], ids=lambda path: path.stem)
def test_filling_any_one_gap_of_the_course_is_noticed(path):
    """If this fails, give an exercise with three gaps the tag gaps-3."""
    exercises = [
        c for c in nbformat.read(path, 4).cells if "exercise" in c.metadata.get("tags", ())
    ]
    assert exercises
    for cell in exercises:
        assert not material._is_filled(cell, "answer"), cell.id
        for gap in re.finditer(r"\.\.\.", cell.source):
            before, after = cell.source[: gap.start()], cell.source[gap.end() :]
            if "#" not in before.rpartition("\n")[2]:
                assert material._is_filled({**cell, "source": f"{before}0{after}"}, "answer"), (
                    cell.id
                )


def test_a_second_run_fills_the_gaps_and_says_what_it_skipped(tmp_path, capsys):
    main(["lessons", str(tmp_path)])
    edited, deleted, same = (tmp_path / path.name for path in LESSONS[:3])
    fresh = deleted.read_bytes()
    edited.write_text("my work")
    deleted.unlink()
    capsys.readouterr()

    assert main(["lessons", str(tmp_path)]) == 0
    assert edited.read_text() == "my work" and deleted.read_bytes() == fresh
    said = capsys.readouterr().out
    assert re.search(f"skipped +{edited.name}.*different", said)
    assert re.search(f"skipped +{same.name}.*same", said)
    assert re.search(f"wrote +{deleted.name}", said)
    assert "1 written" in said and f"{len(LESSONS) - 1} skipped" in said and "rename" in said


@pytest.mark.skipif(os.name != "posix", reason="Windows lets few users make links")
def test_nothing_is_written_through_a_link(tmp_path, capsys):
    (tmp_path / LESSONS[0].name).symlink_to(tmp_path / "elsewhere")
    assert main(["lessons", str(tmp_path)]) == 0
    assert not (tmp_path / "elsewhere").exists()
    assert "different" in capsys.readouterr().out


@pytest.mark.parametrize("command", ["lessons", "problem-set"])
def test_line_endings_make_no_difference(command, tmp_path, capsys, monkeypatch):
    def check_out_on_windows(folder):
        for path in [*folder.rglob("*.ipynb"), *folder.rglob("*.py")]:
            path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))

    check_out_on_windows(shutil.copytree(NOTEBOOKS, tmp_path / "notebooks"))
    monkeypatch.setattr(material, "_PACKAGE", tmp_path / "fairnb")
    for _ in range(2):
        assert main([command, str(tmp_path / "out")]) == 0
    check_out_on_windows(tmp_path / "out")
    assert main([command, str(tmp_path / "out")]) == 0
    said = capsys.readouterr().out
    assert said.count("the same") == 2 * said.count("wrote ") > 0 and "different" not in said


def test_a_folder_that_the_terminal_cannot_spell(tmp_path):
    command = [sys.executable, "-m", "fairnb", "lessons", tmp_path / "Łódź"]
    said = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert rf"\u0141ód\u017a: {len(LESSONS)} written" in said.decode("cp1252")
    assert len(list((tmp_path / "Łódź").iterdir())) == len(LESSONS)


@pytest.mark.parametrize("target", ["file", "file/below"])
def test_a_file_in_the_way_is_reported(tmp_path, capsys, target):
    (tmp_path / "file").write_text("mine")
    assert main(["lessons", str(tmp_path / target)]) == 1
    assert str(tmp_path / "file") in capsys.readouterr().err
    assert (tmp_path / "file").read_text() == "mine"


def test_a_full_disk_leaves_no_half_written_lesson(tmp_path, capsys, monkeypatch):
    class Full(io.FileIO):
        def write(self, data):
            super().write(data[:10])
            raise OSError(errno.ENOSPC, "No space left on device")

    real = Path.open
    monkeypatch.setattr(
        Path, "open", lambda p, mode="r", **k: Full(p, "x") if "x" in mode else real(p, mode, **k)
    )
    assert main(["lessons", str(tmp_path)]) == 1
    assert "No space left on device" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("arguments", [[], ["lessons"], ["lessons", ""], ["lessons", "x", "--no"]])
def test_a_wrong_command_line_gets_the_usage(arguments, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert "usage: fairnb" in capsys.readouterr().err


def test_missing_material_is_reported(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(material, "_PACKAGE", tmp_path / "fairnb")
    assert main(["lessons", str(tmp_path / "out")]) == 1
    assert "notebooks" in capsys.readouterr().err
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks" / LESSONS[0].name).touch()
    assert main(["problem-set", str(tmp_path / "out")]) == 1
    assert "problem set" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
