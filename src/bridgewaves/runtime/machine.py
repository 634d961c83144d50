"""What this process may use of the machine. Containers, Slurm and systemd confine it with control groups."""

import os
from collections.abc import Iterator
from math import ceil
from pathlib import Path

import psutil

PROCESS_FOLDER = Path("/proc/self")
"""Where Linux describes this process. Other systems have no such folder, and so no control groups."""


def _text(path: Path) -> str:
    """The text of a file of the kernel, or nothing if this system lacks it.

    A missing file then reads as a limit that is not set.
    """
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""


def _control_groups(controller: str) -> Iterator[Path]:
    """The folders of this process's control group, of version 1 or 2, and of all groups above it that it can see.

    `controller` is "memory" or "cpu". A limit on any of these groups binds the process.
    """
    # See cgroups(7) and proc_pid_mountinfo(5). Version 2 has one hierarchy, whose list of controllers is empty.
    lines = (line.split(":", 2) for line in _text(PROCESS_FOLDER / "cgroup").splitlines())
    paths = {name: Path(path) for _, names, path in lines for name in names.split(",")}
    for mount in map(str.split, _text(PROCESS_FOLDER / "mountinfo").splitlines()):
        root, folder, kind, options = mount[3], mount[4], mount[mount.index("-") + 1], mount[-1].split(",")
        if kind == "cgroup2" or (kind == "cgroup" and controller in options):
            own = paths.get("" if kind == "cgroup2" else controller, Path())
            inside = own.relative_to(root) if own.is_relative_to(root) else Path()
            yield from (folder / group for group in (inside, *inside.parents))


def _numbers(group: Path, *files: str) -> list[int]:
    """The numbers in some files of a group. A limit that is not set reads `max` or -1, and is left out."""
    return [int(word) for file in files for word in _text(group / file).split() if word.isdecimal()]


def shared_memory() -> int:
    """The bytes for all processes together: the machine's, or the tightest limit of a control group.

    The workflow shares these among its jobs.
    """
    limits = [psutil.virtual_memory().total]
    for group in _control_groups("memory"):
        limits += _numbers(group, "memory.max", "memory.limit_in_bytes")
        statistics = map(str.split, _text(group / "memory.stat").splitlines())
        limits += [int(line[1]) for line in statistics if line[0] == "hierarchical_memory_limit"]
    return min(limits)


def memory() -> int:
    """The bytes for this process: the shared memory, or less under `ulimit -v` or `ulimit -d`.

    A proof that would need more is refused with a reason, before the system kills it. The two limits of `ulimit` also
    count what is mapped and never touched, so that much is taken off them.
    """
    limits, process = [shared_memory()], psutil.Process()
    if hasattr(process, "rlimit"):  # macOS lacks it
        used = process.memory_info()
        for kind, mapped in ((psutil.RLIMIT_AS, used.vms), (psutil.RLIMIT_DATA, getattr(used, "data", 0))):
            if (limit := process.rlimit(kind)[0]) != psutil.RLIM_INFINITY:
                limits.append(max(limit - max(mapped - used.rss, 0), 0))
    return min(limits)


def cores() -> int:
    """The cores that this process may run on, or fewer if a control group rations their time.

    More workers or jobs than this would only slow each other down.
    """
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    for group in _control_groups("cpu"):
        if len(quota := _numbers(group, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")) == 2:
            limits.append(ceil(quota[0] / quota[1]))
    return min(limits)
