"""`bridgewaves audit`."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from bridgewaves.cli.terminal import say


def audit(
    paths: Annotated[
        list[Path] | None, Argument(help="Certificates, or folders of them. Default: certificates/")
    ] = None,
    quick: Annotated[
        bool, Option("--quick", help="Check the stated numbers, without recomputing them.")
    ] = False,
    as_json: Annotated[bool, Option("--json", help="Print JSON instead of a table.")] = False,
    entries: Annotated[
        Path | None,
        Option(help="Name missing and stale certificates. Default: theorems.yaml beside certificates/"),
    ] = None,
) -> None:
    """Recompute every bound of certificates, and accept them only if every claim follows.

    \b
    Examples:
      bridgewaves audit --quick
      bridgewaves audit certificates/two-peak-c1.4.json
      bridgewaves audit --json my-waves/ --entries my-waves.yaml
    """
    from bridgewaves.certificate.archive import audit_files
    from bridgewaves.report.findings import as_record, as_text

    findings = audit_files(
        paths or [Path("certificates")],
        quick,
        entries,
        lambda path: None if quick else say(f"auditing {path}"),
    )
    print(json.dumps(as_record(findings), indent=2) if as_json else as_text(findings))
    raise Exit(0 if findings.accepted else 1)
