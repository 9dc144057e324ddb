"""The `knockon` command. Each command imports what it needs when it runs, so that --help is quick."""

import codecs
import io
import sys
import unicodedata
from typing import Annotated

import typer

from knockon.cli import accounts, database, exporting, hazard, importing, plan, report, run, serve, sweep
from knockon.cores import keep_blas_to_one_thread
from knockon.version import VERSION

# For a terminal whose encoding lacks these signs.
_STAND_INS = {
    "€": "EUR ",
    "£": "GBP ",
    "¥": "JPY ",
    "±": "+/-",
    "°": " deg",
    "²": "2",
    "³": "3",
    "×": "x",
    "—": "-",
    "–": "-",
    "“": '"',
    "”": '"',
    "⁻": "^-",
}

app = typer.Typer(
    help="What an earthquake would do to a tank farm or process plant.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(run.run)
app.command()(sweep.sweep)
app.command()(report.report)
app.command()(plan.plan)
import_app = typer.Typer(help="Read a file that was not made for Knockon, and print it as JSON.", no_args_is_help=True)
import_app.add_typer(hazard.commands)
import_app.add_typer(importing.commands)
app.add_typer(import_app, name="import")
app.add_typer(exporting.commands, name="export")
app.add_typer(serve.commands)
app.add_typer(accounts.commands)
app.add_typer(database.commands)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"knockon {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    pass


def _without_accents(sign: str) -> str:
    return unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode()


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    signs = error.object[error.start : error.end]
    return "".join(_STAND_INS.get(sign) or _without_accents(sign) or "?" for sign in signs), error.end


def main() -> None:
    keep_blas_to_one_thread()
    codecs.register_error("stand_in", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="stand_in")
    try:
        app()
    except ValueError as error:
        from knockon.study.errors import InputError

        if not isinstance(error, InputError):
            raise
        print(error, file=sys.stderr)
        sys.exit(2)
