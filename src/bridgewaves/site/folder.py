"""Put a finished site into its folder, by the rule of docs/using/files.md: only what a site wrote is replaced."""

import hashlib
import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import replacing, writable, write_text

_RECORD = ".bridgewaves-site"
"""Lists the files that a site wrote. A line is a path, a tab and the file's hash; early releases wrote no hash."""


def _digest(file: Path) -> str:
    """Return the hash of a file, by which a later run sees whether the user has edited it."""
    return hashlib.sha256(file.read_bytes()).hexdigest()


def _own_files(site: Path) -> dict[str, str]:
    """The files that an earlier site wrote and that nobody has changed since, with their hashes.

    Only these may be replaced or removed.
    """
    if not (site / _RECORD).is_file():
        return {}
    own = {}
    for line in (site / _RECORD).read_text("utf-8", "replace").splitlines():
        name, _, recorded = line.partition("\t")
        file = site / name
        is_inside = (
            os.path.isfile(file) and not file.is_symlink() and site.resolve() in file.resolve().parents
        )
        if is_inside and recorded in ("", digest := _digest(file)):
            own[name] = digest
    return own


def _record(site: Path, files: Iterable[tuple[str, str]]) -> None:
    """Write the list of the site's files and their hashes, from which the next run knows its own."""
    write_text(site / _RECORD, "".join(f"{name}\t{digest}\n" for name, digest in sorted(files)))


def check_folder(site: Path) -> None:
    """Raise InputError unless the folder is new, holds only hidden files, or is that of an earlier site.

    It is called before the slow build, so that a mistyped folder costs no time and gets no pages mixed into it.
    """
    if os.path.exists(site) and not site.is_dir():
        raise InputError(f"{site} is a file: give the name of a new folder")
    writable(site / _RECORD)
    if not (site / _RECORD).exists() and (other := min(site.glob("[!.]*"), default=None)):
        raise InputError(
            f"{site} holds {other.name}, which is no part of a site: give the name of a new folder"
        )


def install(fresh: Path, site: Path) -> None:
    """Copy the site in `fresh` into its folder, and remove the files of an earlier one that it does not have.

    Raises InputError, with nothing changed, if a file that no site wrote is in the way.
    """
    files = (path for path in fresh.rglob("[!.]*") if path.is_file())
    new = {file.relative_to(fresh).as_posix(): _digest(file) for file in files}
    earlier = _own_files(site)
    for name in new:
        if os.path.lexists(site / name) and name not in earlier:
            raise InputError(
                f"{site / name} is not as a gallery wrote it, and would be lost: move it away, or give a new folder"
            )
        writable(site / name)
    _record(site, {*earlier.items(), *new.items()})  # if we are stopped, the next run knows both versions
    for name, digest in new.items():
        if earlier.get(name) != digest:
            with replacing(site / name) as scratch:
                shutil.copyfile(fresh / name, scratch)
    for name in earlier.keys() - new.keys():
        (site / name).unlink()
    _record(site, new.items())
