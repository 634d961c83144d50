"""Give a site its pictures: reuse those of an earlier site, and share the others among the cores.

`python -m bridgewaves.site.drawing SITE CERTIFICATE ...` is one worker. The workers are plain processes and no pool,
so that they can be ended at any moment, and print nothing to the terminal when a signal reaches them.
"""

import shutil
import subprocess
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from bridgewaves.certificate.storage import load
from bridgewaves.runtime import machine
from bridgewaves.runtime.errors import InputError
from bridgewaves.site import pictures
from bridgewaves.site.waves import GalleryWave


def _draw_in_workers(shares: Sequence[Sequence[GalleryWave]], site: Path) -> None:
    """Draw each share of the waves in a process of its own. None of them outlives this call."""
    with ExitStack() as stack:
        workers = []
        for share in shares:
            command = [sys.executable, "-P", "-m", __name__, str(site), *(str(wave.file) for wave in share)]
            worker = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            workers.append(stack.enter_context(worker))
            stack.callback(worker.kill)
        for worker in workers:
            output = worker.communicate()[0].decode(errors="replace").strip()
            if worker.returncode:
                last_line = output.rpartition("\n")[2]
                raise InputError(
                    f"a process that drew pictures ended with the status {worker.returncode}: {last_line}"
                )


def add_pictures(waves: Sequence[GalleryWave], site: Path, earlier: Path) -> int:
    """Put the pictures of these waves into a site. Return for how many waves the `earlier` site did not have them."""
    (site / pictures.FOLDER).mkdir()
    missing = []
    for wave in {wave.digest: wave for wave in waves}.values():
        files = [
            pictures.address(wave, view) for view in (pictures.THUMBNAIL, *pictures.views(wave.certificate))
        ]
        if all((earlier / file).is_file() for file in files):
            for file in files:
                shutil.copyfile(earlier / file, site / file)
        else:
            missing.append(wave)
    if (workers := min(len(missing), machine.cores())) < 2:
        for wave in missing:
            pictures.draw(wave, site)
    else:
        missing.sort(key=lambda wave: -wave.file.stat().st_size)  # so that the shares are about equal
        _draw_in_workers([missing[first::workers] for first in range(workers)], site)
    return len(missing)


def main(site: Path, *files: Path) -> None:
    """Draw some certificates. If the command that waits for them has been killed, printing fails and ends the work."""
    for file in files:
        print(f"drawing {file!a}", flush=True)
        pictures.draw(GalleryWave(load(file), file, file.stem), site)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
