"""The options of the command, its first lines and its record. A stand-in takes the place of each proof."""

import json
from types import SimpleNamespace

import pytest
from second import check, periodic, sample


@pytest.fixture(autouse=True)
def _bounds_hold(monkeypatch):
    report = check.Report(["Y = 1"], ["this."], ["that."])
    for kind in (check.ell1, check.curves, check.solitary):
        monkeypatch.setattr(kind, "confirm", lambda *_: report)


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (periodic(method="taylor"), [], "its method is unknown"),
        (sample("curve", {"method": "aliasing"}), [], "it is a branch in ℓ¹"),
        (periodic(), ["--piece", 2], "only the piece 1"),
    ],
)
def test_a_kind_or_a_piece_that_is_not_there_is_not_checked(data, options, cause, run):
    status, text = run(data, *options)
    assert status == 2 and text.startswith("not checked: ") and cause in text


@pytest.mark.parametrize(
    ("data", "options", "first"),
    [
        (periodic(), ["--piece", 1], "confirmed"),
        (sample("curve"), [], "confirmed"),
        (sample("curve"), ["--piece", 1], "confirmed for piece 1 of 2 only"),
    ],
)
def test_the_first_line_says_if_only_a_part_is_confirmed(data, options, first, run):
    assert run(data, *options)[1].splitlines()[0] == first


def test_every_line_of_the_report_is_printed(run):
    lines = run(periodic())[1].splitlines()
    assert lines[2:5] == [
        "Its own bounds, rounded for print: Y = 1.",
        "Verified: this.",
        "NOT verified: that.",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["other.json"], "one certificate at a time"),
        (["--record", "missing/record"], "does not exist"),
        (["--record", "."], "is a folder"),
        (["--record", "./wave.json"], "would replace the certificate"),
    ],
)
def test_a_misuse_is_named_and_leaves_the_certificate(arguments, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (wave := tmp_path / "wave.json").write_text("kept")
    with pytest.raises(SystemExit) as stop:
        check.main([str(wave), *arguments])
    assert stop.value.code == 2 and cause in capsys.readouterr().err and wave.read_text() == "kept"


@pytest.mark.parametrize(("platform", "peak"), [("linux", 3 << 20), ("darwin", 3 << 30)])
def test_the_record_has_the_time_of_the_check_and_the_peak_memory(platform, peak, run, tmp_path, monkeypatch):
    """Linux counts the memory in KiB, and macOS in bytes."""
    resource = pytest.importorskip("resource")
    monkeypatch.setattr(resource, "getrusage", lambda _: SimpleNamespace(ru_maxrss=peak))
    monkeypatch.setattr(check, "sys", SimpleNamespace(platform=platform, stdout=check.sys.stdout))
    monkeypatch.setattr(check, "process_time", iter([10, 17]).__next__)
    run(periodic(), "--record", path := tmp_path / "record")
    record = json.loads(path.read_text())
    assert (record["seconds"], record["gibibytes"]) == (7, 3)


@pytest.mark.parametrize("text", ['{"format": 1, "problem": {}}', '{"format": 4, "statem', "notes"])
def test_a_record_replaces_no_certificate_whole_or_damaged_and_no_other_file(text, run, tmp_path, capsys):
    (other := tmp_path / "other.json").write_text(text)
    with pytest.raises(SystemExit):
        run({}, "--record", other)
    assert other.read_text() == text and "which is not a record" in capsys.readouterr().err


def test_a_record_replaces_an_empty_file_and_an_older_record(run, tmp_path):
    (other := tmp_path / "other.json").touch()
    for data, cause in (({}, "KeyError"), ({"format": 9}, "only formats")):
        assert run(data, "--record", other)[0] == 0 and cause in other.read_text()
