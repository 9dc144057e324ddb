"""Starts a Celery worker."""

from __future__ import annotations

import logging
import os
import socket
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from celery import bootsteps, signals
from celery.worker.consumer import Consumer
from celery.worker.state import maybe_shutdown
from kombu import Connection

from knockon.store.database import Database
from knockon.store.jobs.broker import celery_app
from knockon.store.logs import set_up_logs
from knockon.store.settings import Settings
from knockon.study.errors import InputError, Problem

log = logging.getLogger(__name__)

NICENESS = 15


def _consumer_class(settings: Settings) -> type[Consumer]:
    class PromptConsumer(Consumer):
        """Tries Redis again at every poll. Celery's own pauses grow to half a minute."""

        def ensure_connected(self, conn: Connection) -> Connection:
            def warn(error: Exception, _pause_s: float) -> None:
                log.warning("Redis does not answer (%s); trying again", type(error).__name__)

            self.first_connection_attempt = False
            return conn.ensure_connection(
                warn, interval_start=settings.poll_s, interval_step=0, callback=maybe_shutdown
            )

    return PromptConsumer


def _alive_file_step(settings: Settings) -> type[bootsteps.StartStopStep]:
    class TouchAliveFile(bootsteps.StartStopStep):
        """For a container's health check. The timer runs only while the worker listens to Redis."""

        timer: Any = None

        def start(self, consumer: Consumer) -> None:
            if settings.alive_file:
                self.timer = consumer.timer.call_repeatedly(settings.poll_s, settings.alive_file.touch)

        def stop(self, _consumer: Consumer) -> None:
            if self.timer:
                self.timer.cancel()

    return TouchAliveFile


def _give_way() -> None:
    """On a machine that the worker shares with the server, people come first."""
    os.nice(NICENESS)
    # Linux shares time among sessions before it looks at a process's niceness. A session of our own can be told too.
    if os.getsid(0) == os.getpid():
        with suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(NICENESS))


def work(settings: Settings) -> None:
    """Work until SIGTERM or Ctrl-C."""
    needed = {"KNOCKON_DATABASE_URL": settings.database_url, "KNOCKON_BROKER_URL": settings.broker_url}
    if missing := [name for name, url in needed.items() if url is None]:
        raise InputError(Problem(name, "is not set: give it the same value as the server has") for name in missing)
    set_up_logs(settings)
    database = Database(settings)
    database.migrate()
    database.close()
    _give_way()
    import_module("knockon.store.jobs.run_kind")  # before the fork, so that the processes share the engine's code
    import_module("knockon.engine.sampling.first_run").compile_ahead()

    signals.worker_ready.connect(lambda **_: log.info("worker ready with %d processes", settings.threads), weak=False)
    app = celery_app(settings)
    app.conf.imports = ["knockon_worker.tasks"]
    app.steps["consumer"].add(_alive_file_step(settings))
    worker = app.Worker(
        hostname=f"{os.getpid()}@{socket.gethostname()}",
        pool_cls="prefork",
        concurrency=settings.threads,
        consumer_cls=_consumer_class(settings),
        quiet=True,
        redirect_stdouts=False,
        without_gossip=True,
        without_heartbeat=True,
        without_mingle=True,
    )
    worker.start()
    raise SystemExit(worker.exitcode)
