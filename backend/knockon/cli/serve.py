"""`knockon serve` and `knockon worker`."""

from __future__ import annotations

import gc
import ipaddress
import logging
import socket
from contextlib import suppress
from typing import Annotated

import typer

from knockon.cli.database import DataDir

commands = typer.Typer()


def _print(line: str) -> None:
    with suppress(OSError):  # into a file on a full disk
        print(line, flush=True)


def _listen(host: str, port: int) -> socket.socket:
    from knockon.study.errors import InputError

    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise InputError.at(
            f"{host}:{port}", f"cannot listen there ({reason}): choose another --port or --host"
        ) from None


@commands.command()
def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")] = 8000,
    host: Annotated[
        str, typer.Option(help="Address to listen on. Beyond loopback, everyone must log in.")
    ] = "127.0.0.1",
    data_dir: DataDir = None,
    threads: Annotated[
        int | None, typer.Option(min=1, max=1024, metavar="N", help="Threads for runs; one for each core if left out.")
    ] = None,
) -> None:
    """Serve the page and the API."""
    import uvicorn

    from knockon.api.app import create_app
    from knockon.engine.sampling.first_run import compile_ahead
    from knockon.store.accounts import any_user
    from knockon.store.computing import share_the_interpreter
    from knockon.store.logs import set_up_logs
    from knockon.store.settings import load_settings

    with _listen(host, port) as listener:
        # Connections inherit this. Without it, each answer waits 40 ms between its headers and its body.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address, port = listener.getsockname()[:2]
        exposed = not ipaddress.ip_address(address).is_loopback
        settings = load_settings(data_dir=data_dir, threads=threads, require_login=exposed or None)
        set_up_logs(settings)
        app = create_app(settings)
        url = f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"
        # Among JSON log lines, a plain one would trip up whatever reads them.
        say = logging.getLogger(__name__).info if settings.log_format == "json" else _print
        say(f"Knockon is at {url} with its data in {app.state.database.name}")
        with app.state.database.session() as db:
            if settings.login_required and not any_user(db):
                say("Nobody can log in yet: run `knockon user add NAME --role admin`.")
        config = uvicorn.Config(
            app, log_config=None, access_log=False, server_header=False, timeout_graceful_shutdown=5
        )
        compile_ahead()
        share_the_interpreter()
        gc.freeze()  # else each full collection walks all that was imported, and holds up every request
        try:
            uvicorn.Server(config).run(sockets=[listener])
        except KeyboardInterrupt:
            say("Stopped. Unfinished runs go on at the next start.")


@commands.command()
def worker(
    processes: Annotated[
        int | None, typer.Option(min=1, max=1024, metavar="N", help="Chunks at a time; one for each core if left out.")
    ] = None,
) -> None:
    """Do the runs of a team's server. Needs KNOCKON_DATABASE_URL and KNOCKON_BROKER_URL."""
    from knockon.store.settings import load_settings
    from knockon_worker.main import work

    work(load_settings(threads=processes))
