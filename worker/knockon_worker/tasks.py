"""The one task: work on jobs for a few seconds. What is to be done stands in the database, not in the message.

A spawned process inherits nothing, so it imports this module and reads its settings from the environment.
"""

from __future__ import annotations

import logging
import os
import time
from functools import cache

from celery import shared_task, signals

from knockon.store.computing import share_the_interpreter
from knockon.store.database import Database
from knockon.store.jobs.broker import TASK, Broker
from knockon.store.jobs.steps import DATABASE_AWAY
from knockon.store.jobs.worker import JobWorker
from knockon.store.kept import collect_less_often
from knockon.store.logs import set_up_logs
from knockon.store.settings import load_settings

log = logging.getLogger(__name__)

# Long enough that the broker's round trip is small beside it, and short enough for a prompt shutdown.
TASK_S = 5.0
_PAUSE_S = 0.2


@signals.setup_logging.connect
def _keep_our_logs(**_: object) -> None:
    """With any receiver of this signal, Celery leaves the logs to it."""
    set_up_logs(load_settings())


@cache
def _tools_of_this_process() -> tuple[JobWorker, Broker]:
    """Made at the first task, since connections and threads do not survive a fork."""
    settings = load_settings()
    broker = Broker(settings)
    worker = JobWorker(Database(settings), settings, call_for_help=broker.nudge)
    signals.worker_process_shutdown.connect(lambda **_: worker.stop(), weak=False)
    share_the_interpreter()
    collect_less_often()
    return worker, broker


def _take_turns(worker: JobWorker, broker: Broker) -> None:
    ends_s = time.monotonic() + TASK_S
    worker.report_alive()
    # With a long step in the background it stays, so that Celery gives the next message to an idle process.
    while ((need := worker.job_in_need()) or worker.is_busy()) and time.monotonic() < ends_s:
        if need:
            worker.take_turn(need.job_id)
        else:
            time.sleep(_PAUSE_S)
    if need:
        broker.nudge(need.job_id)


@shared_task(name=TASK)
def take_turns(_job_id: str | None) -> None:
    worker, broker = _tools_of_this_process()
    if worker.is_stuck():
        log.error("a chunk hangs and cannot be stopped, so this process makes way for a new one")
        worker.stop()
        os._exit(1)
    try:
        _take_turns(worker, broker)
    except DATABASE_AWAY:
        log.warning("the database does not answer; the server will call again")
