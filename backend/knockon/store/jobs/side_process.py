"""A process that works on a single server's jobs while very many wait.

A small run is mostly plain Python, of which a process does one thread's at a time. The database alone hands out the
work, so this process needs no more from the server than its settings. It ends when its standard input does.
"""

from __future__ import annotations

import logging
import os
import pickle
import subprocess
import sys
import threading
import time

from knockon.store.computing import share_the_interpreter
from knockon.store.database import Database
from knockon.store.jobs.claims import queued_count
from knockon.store.jobs.worker import JobWorker
from knockon.store.kept import collect_less_often
from knockon.store.logs import set_up_logs
from knockon.store.settings import Settings

_LOOK_S = 0.2


def work_in_a_process(settings: Settings, stopped: threading.Event) -> bool:
    """Until no job is queued, or `stopped` is set. False if the process failed."""
    command, level = [sys.executable, "-P", "-m", __name__], logging.getLogger("knockon").getEffectiveLevel()
    try:
        # In a session of its own, Ctrl-C reaches it only through the server.
        with subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True) as process:
            assert process.stdin is not None
            pickle.dump((settings, level), process.stdin)
            process.stdin.flush()
            while process.poll() is None and not stopped.wait(_LOOK_S):
                pass
    except OSError:
        return False
    return process.returncode == 0


def _end_with_the_server(worker: JobWorker) -> None:
    try:
        os.read(sys.stdin.fileno(), 1)
        worker.stop()
    finally:
        os._exit(0)


def _work(settings: Settings, log_level: int) -> None:
    set_up_logs(settings)
    logging.getLogger("knockon").setLevel(log_level)
    share_the_interpreter()
    collect_less_often()
    database = Database(settings)
    worker = JobWorker(database, settings, call_for_help=lambda _: None)
    threading.Thread(target=_end_with_the_server, args=(worker,), daemon=True).start()
    while True:
        with database.session() as db:
            is_wanted = queued_count(db) > 0
        if not (is_wanted or worker.is_busy()):
            return
        if is_wanted and (need := worker.job_in_need()):
            worker.take_turn(need.job_id)
        else:
            time.sleep(_LOOK_S)


if __name__ == "__main__":
    _work(*pickle.load(sys.stdin.buffer))
