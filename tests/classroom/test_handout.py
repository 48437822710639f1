"""`fairnb lessons` and `fairnb problem-set`: what they write, and what they leave alone."""

import errno
import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from fairnb.__main__ import main
from fairnb.classroom import material

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
LESSONS = sorted(NOTEBOOKS.glob("*.ipynb"))  # The page of definitions is the last.


def cells(path, without=None):
    return [
        (cell.id, cell.source, cell.metadata)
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
        assert text == nbformat.writes(copy) + "\n", "not laid out as Jupyter would save it"


def test_solutions_can_be_left_out(tmp_path):
    main(["lessons", str(tmp_path), "--no-solutions"])
    for source in LESSONS:
        assert cells(tmp_path / source.name) == cells(source, without="solution")
        assert b"<summary>Solution" not in (tmp_path / source.name).read_bytes()
    assert b"<summary>Hint" in (tmp_path / LESSONS[0].name).read_bytes()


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
    assert f"skipped  {edited.name} (already there, and different)" in said
    assert f"skipped  {same.name} (already there, and the same)" in said
    assert f"wrote    {deleted.name}" in said
    assert f"1 written, {len(LESSONS) - 1} skipped" in said and "rename or delete" in said


@pytest.mark.skipif(os.name != "posix", reason="Windows lets few users make links")
def test_nothing_is_written_through_a_link(tmp_path, capsys):
    (tmp_path / LESSONS[0].name).symlink_to(tmp_path / "elsewhere")
    assert main(["lessons", str(tmp_path)]) == 0
    assert not (tmp_path / "elsewhere").exists()
    assert "already there, and different" in capsys.readouterr().out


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
    assert "a file is in the way" in capsys.readouterr().err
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
    assert "Install it again" in capsys.readouterr().err
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks" / LESSONS[0].name).touch()
    assert main(["problem-set", str(tmp_path / "out")]) == 1
    assert "has no problem set" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
