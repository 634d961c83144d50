import os
from pathlib import Path

import pytest

from bridgewaves import InputError
from bridgewaves.files import replacing, write_text


@pytest.mark.parametrize("failure", [KeyboardInterrupt, SystemExit, MemoryError])
def test_an_interrupted_write_leaves_the_old_file(tmp_path, failure):
    write_text(path := tmp_path / "a", "old")
    with pytest.raises(failure), replacing(path) as scratch:
        scratch.write_text("half")
        raise failure
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_writing_goes_through_a_link_and_makes_folders(tmp_path):
    (link := tmp_path / "link").symlink_to(target := tmp_path / "new/folder/a")
    write_text(link, "text")
    assert link.is_symlink() and target.read_text() == "text"


@pytest.mark.parametrize("name", [".", "pipe", "file/a", "x" * 300])
def test_what_is_no_file_is_never_replaced(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    os.mkfifo("pipe")
    Path("file").touch()
    with pytest.raises(InputError, match="cannot write"):
        write_text(Path(name), "text")
    assert sorted(os.listdir()) == ["file", "pipe"] and Path("pipe").is_fifo()
