import json
import os
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from bridgewaves import InputError
from bridgewaves.runtime.files import (
    as_path,
    decode,
    holds_certificate,
    read_bytes,
    replacing,
    writable,
    write_text,
)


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


@pytest.mark.parametrize("name", [3, "a\0b"])
def test_what_cannot_name_a_file_is_refused(name):
    with pytest.raises(InputError, match="not the name of a file"):
        as_path(name)


def test_a_file_may_reach_its_limit_and_no_more_is_read(tmp_path, monkeypatch):
    (path := tmp_path / "a").write_bytes(b"abc")
    assert read_bytes(path, 3) == b"abc"
    chunks = iter([b"abc", b"d"])  # a pipe: a third read would fail the test
    monkeypatch.setattr(Path, "open", lambda *_: nullcontext(SimpleNamespace(read=lambda _: next(chunks))))
    with pytest.raises(InputError, match="larger than the limit"):
        read_bytes(path, 3)


def test_a_byte_order_mark_outranks_the_zero_bytes():
    assert decode("\ufeffab".encode("utf-32-be"), Path("a")) == "ab"


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_needs_no_byte_order_mark(encoding):
    assert decode("ab".encode(encoding), Path("a")) == "ab"


def test_the_folder_must_be_one_and_be_open(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    for name, access in [("file/a", True), ("a", False)]:
        monkeypatch.setattr(os, "access", lambda *_, access=access: access)
        with pytest.raises(InputError, match="not a folder that you may write to"):
            writable(tmp_path / name)


def test_a_file_is_on_the_disk_before_it_takes_the_place_of_the_old_one(tmp_path, monkeypatch):
    path, existed = tmp_path / "a", []
    monkeypatch.setattr(os, "fsync", lambda _: existed.append(path.exists()))
    write_text(path, "text")
    assert existed == [False]


CERTIFICATE = json.dumps({"format": 9, "coefficients": "A" * 5000, "statement": "It exists."}, indent=1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("text", [CERTIFICATE, "\r\n" + CERTIFICATE[:-9]], ids=["whole", "cut off"])
def test_only_a_certificate_replaces_a_certificate(tmp_path, encoding, text):
    (path := tmp_path / "a.csv").write_text(text, encoding)
    before = path.read_bytes()
    with pytest.raises(InputError, match="a.csv: it is a certificate"):
        write_text(path, "c,norm\n")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)
    write_text(path, CERTIFICATE)
    assert path.read_text() == CERTIFICATE


@pytest.mark.parametrize(
    "text", ["", '{"format": 1}', '{"statement": 1}', f"[{CERTIFICATE}]", json.dumps({"leg": CERTIFICATE})]
)
def test_any_other_file_is_replaced_and_passes_on_its_permissions(tmp_path, text):
    (path := tmp_path / "a.json").write_text(text)
    path.chmod(0o640)
    write_text(path, "new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o640)


def test_a_folder_or_a_file_that_cannot_be_read_is_no_certificate(tmp_path, monkeypatch):
    (path := tmp_path / "a.json").write_text(CERTIFICATE)
    assert holds_certificate(path) and not holds_certificate(tmp_path)
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert not holds_certificate(path)
