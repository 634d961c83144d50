"""The limits of control groups, on a made-up /proc and /sys."""

import psutil
import pytest

from bridgewaves import InputError, Problem, audit, prove
from bridgewaves.runtime import machine

MIB, UNLIMITED = 1 << 20, "9223372036854771712"
V1, V2 = "cgroup cgroup rw,cpu,memory", "cgroup2 cgroup2 rw"


@pytest.fixture
def confine(tmp_path, monkeypatch):
    def confined(kind, root, own, files):
        (tmp_path / "cgroup").write_text(f"9:pids:/other\n{'0:' if kind == V2 else '4:cpu,memory'}:{own}\n")
        (tmp_path / "mountinfo").write_text(
            f"1 0 8:1 / / rw - ext4 /dev/sda rw\n2 1 0:9 {root} {tmp_path}/fs rw shared:4 - {kind}\n"
        )
        for name, content in files.items():
            (path := tmp_path / "fs" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"{content}\n")

    monkeypatch.setattr(machine, "PROCESS_FOLDER", tmp_path)
    monkeypatch.setattr("os.sched_getaffinity", lambda process: range(16), raising=False)
    return confined


LIMITS = {
    "container": (V2, "/", "/", {"memory.max": MIB}),
    "own group": (V2, "/", "/a/b", {"a/memory.max": 2 * MIB, "a/b/memory.max": MIB, "c/memory.max": 1}),
    "group above": (V2, "/", "/a/b:c/d", {"a/b:c/memory.max": MIB, "a/b:c/d/memory.max": "max"}),
    "version 1": (V1, "/", "/a/b", {"a/memory.limit_in_bytes": MIB, "a/b/memory.limit_in_bytes": UNLIMITED}),
    "part mounted": (V1, "/docker/x", "/docker/x/job", {"job/memory.limit_in_bytes": MIB}),
    "group unseen": (V1, "/a/b", "/a/b", {"memory.stat": f"cache 5\nhierarchical_memory_limit {MIB}"}),
}


@pytest.mark.parametrize("case", LIMITS)
def test_the_tightest_limit_on_memory_counts(confine, case):
    confine(*LIMITS[case])
    assert machine.memory() == MIB


@pytest.mark.parametrize(
    ("kind", "files", "cores"),
    [
        (V2, {"a/cpu.max": "250000 100000", "a/b/cpu.max": "max 100000"}, 3),
        (V1, {"a/b/cpu.cfs_quota_us": 50000, "a/b/cpu.cfs_period_us": 100000}, 1),
        (V1, {"cpu.cfs_quota_us": -1, "cpu.cfs_period_us": 100000}, 16),
    ],
)
def test_a_ration_of_time_limits_the_cores(confine, kind, files, cores):
    confine(kind, "/", "/a/b", files)
    assert machine.cores() == cores


def test_without_control_groups_the_whole_machine_counts(confine):
    assert (machine.memory(), machine.cores()) == (psutil.virtual_memory().total, 16)


def test_prove_and_audit_keep_to_the_limit(confine):
    problem = Problem.of(c="1.3", q=["0.1"])
    certificate = prove(problem, family="one-peak")
    confine(V2, "/", "/job", {"job/memory.max": 100 * MIB})
    assert "over the limit of 0.0879 GiB" in audit(certificate).cause
    with pytest.raises(InputError, match="over the limit of 0.0879 GiB"):
        prove(problem, family="one-peak")


def test_a_system_without_rlimit_has_the_shared_memory(confine, monkeypatch):
    """As macOS, where psutil has neither the method nor its constants."""
    monkeypatch.delattr(psutil.Process, "rlimit", raising=False)
    for name in ("RLIMIT_AS", "RLIMIT_DATA", "RLIM_INFINITY"):
        monkeypatch.delattr(psutil, name, raising=False)
    assert machine.memory() == psutil.virtual_memory().total
