"""A site replaces only what a site wrote."""

import shutil
from itertools import count

import pytest

from bridgewaves import InputError
from bridgewaves.site.folder import check_folder, install


@pytest.fixture
def site(tmp_path):
    return tmp_path / "site"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def content(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".bridgewaves-site")
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


def rebuild(site, files, saved_meanwhile=None):
    check_folder(site)
    shutil.rmtree(fresh := site.with_name("fresh"), ignore_errors=True)
    write(fresh, files)
    write(site, saved_meanwhile or {})
    install(fresh, site)


def test_a_new_site_leaves_the_folder_and_every_file_of_the_user(site):
    write(site, hidden := {".git": "gitdir: elsewhere", ".nojekyll": "", ".cache/a": "b"})
    site.chmod(0o2750)
    before = site.stat()
    rebuild(site, {"index.html": "1", "waves/a.html": "a", "waves/b.json": "b"}, {"notes.txt": "mine"})
    write(site, {"waves/b.json": "edited"})
    rebuild(site, {"index.html": "2"}, {"waves/c.json": "mine"})
    mine = {"notes.txt": "mine", "waves/b.json": "edited", "waves/c.json": "mine"}
    assert content(site) == hidden | mine | {"index.html": "2"}
    assert (site.stat().st_ino, site.stat().st_mode) == (before.st_ino, before.st_mode)


@pytest.mark.parametrize("name", ["index.html", "waves/a.json"])
def test_a_file_that_is_in_the_way_stops_all_changes(site, name):
    rebuild(site, {"a.css": "1", "index.html": "1"})
    with pytest.raises(InputError, match=f"{name} is not as a gallery wrote it"):
        rebuild(site, {"a.css": "2", "index.html": "2", "waves/a.json": "2"}, {name: "mine"})
    assert content(site) == {"a.css": "1", "index.html": "1", name: "mine"}


def test_a_site_that_was_stopped_halfway_is_completed(site, monkeypatch):
    rebuild(site, {"a": "1", "b": "1", "c": "1"})
    copy, calls = shutil.copyfile, count()

    def interrupted(source, target):
        if next(calls):
            raise KeyboardInterrupt
        copy(source, target)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(shutil, "copyfile", interrupted)
        rebuild(site, {"a": "2", "b": "2"})
    assert sorted(content(site).values()) == ["1", "1", "2"]
    rebuild(site, {"a": "3"})
    assert content(site) == {"a": "3"}


def test_the_list_of_an_early_release_is_read_and_reaches_nothing_outside(site):
    write(site, {".bridgewaves-site": "index.html\nold.html\n../outside", "index.html": "1", "old.html": "1"})
    write(site.parent, {"outside": "mine"})
    rebuild(site, {"index.html": "2"})
    assert content(site) == {"index.html": "2"} and (site.parent / "outside").exists()
