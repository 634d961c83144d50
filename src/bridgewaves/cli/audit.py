"""`bridgewaves audit`.

A quick audit takes the stored bounds on trust, so it never prints the word "proved". `unproved` escapes that word even
in an error, which may quote a file or its name.
"""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from bridgewaves.cli.terminal import progress
from bridgewaves.runtime.errors import InputError
from bridgewaves.runtime.files import printable
from bridgewaves.runtime.progress import logger


def audit(
    paths: Annotated[
        list[Path] | None, Argument(help="Certificates, or folders of them. Default: certificates/")
    ] = None,
    quick: Annotated[
        bool, Option("--quick", help="Check the stated numbers, without recomputing them.")
    ] = False,
    json: Annotated[bool, Option("--json", help="Print JSON instead of a table.")] = False,
    entries: Annotated[
        Path | None,
        Option(help="Name missing and stale certificates. Default: theorems.yaml beside certificates/"),
    ] = None,
) -> None:
    """Recompute every bound of certificates, and accept them only if every claim follows.

    \b
    Examples:
      bridgewaves audit --quick
      bridgewaves audit wave.json
      bridgewaves audit --json my-waves/ --entries my-waves.yaml
    """
    from bridgewaves.archive.findings import audit_files
    from bridgewaves.report.findings import as_json, as_text, unproved

    if not paths and not Path("certificates").is_dir():
        raise InputError(
            "name the certificates to audit, as in: bridgewaves audit wave.json. With none named, the command "
            "audits the folder certificates/, which a checkout of bridgewaves has and this folder has not"
        )
    try:
        with nullcontext() if quick else progress(is_long=True):
            findings = audit_files(
                paths or [Path("certificates")],
                quick,
                entries,
                lambda path: logger.info("auditing %s", printable(str(path))),
            )
    except InputError as error:
        raise InputError(unproved(str(error)) if quick else str(error)) from None
    print(as_json(findings) if json else as_text(findings))
    raise Exit(0 if findings.accepted else 1)
