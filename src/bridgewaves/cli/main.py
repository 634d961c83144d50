"""The command `bridgewaves`, which gathers the subcommands.

Each of them imports the mathematics only once it runs, so that `--help` and a mistyped option answer at once.
"""

import sys

import typer

from bridgewaves.cli import audit, continuation, export, gallery, plot, prove, show, simulate
from bridgewaves.cli.arguments import ListingCommand
from bridgewaves.cli.terminal import reporting_failures
from bridgewaves.cli.version import version_option

app = typer.Typer(
    help="Prove waves of the suspension bridge equation and of other equations, and audit the certificates.",
    epilog="""Examples:

bridgewaves prove --c 1.25 --L 40 30 --family one-peak -o wave.json

bridgewaves audit wave.json

Exit status: 0 proved or valid; 1 not proved or invalid; 2 unusable input.""",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.callback()(version_option)
for command in (
    prove.prove,
    audit.audit,
    show.show,
    plot.plot,
    gallery.gallery,
    simulate.simulate,
    export.export,
):
    app.command(cls=ListingCommand)(command)
app.command("continue")(continuation.continuation)


def main() -> None:
    """Run the command that the arguments name, and exit with its status."""
    with reporting_failures():
        app(sys.argv[1:])
