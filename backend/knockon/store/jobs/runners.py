"""What a server does so that its jobs get done: work on them itself, or call for Celery's workers."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from functools import partial

from knockon.store.database import Database
from knockon.store.jobs.broker import Broker
from knockon.store.jobs.claims import job_in_need, queued_count
from knockon.store.jobs.side_process import work_in_a_process
from knockon.store.jobs.steps import DATABASE_AWAY
from knockon.store.jobs.upkeep import any_worker_alive, requeue_abandoned
from knockon.store.jobs.worker import JobWorker
from knockon.store.kept import Kept
from knockon.store.settings import Settings

log = logging.getLogger(__name__)

# A process takes as long to start as some ten small runs do, and about 300 MB.
QUEUED_FOR_A_PROCESS, _MOST_PROCESSES = 20, 7


class Runner:
    """Looks at the database whenever it is woken, and at each poll in case a wake-up was lost."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._settings = settings
        self.kept = Kept()
        """For requests; a worker has its own."""
        self._stopped = threading.Event()
        self._alarms: list[threading.Event] = []
        self._threads: list[threading.Thread] = []

    def start(self) -> None:
        self._repeat(self._look_after, self._settings.poll_s, woken=False)

    def stop(self) -> None:
        self._stopped.set()
        self.wake()
        for thread in self._threads:
            thread.join(timeout=1)

    def wake(self) -> None:
        """Say that there is new work. Never waits and never fails."""
        for alarm in self._alarms:
            alarm.set()

    def workers_alive(self) -> bool:
        return True

    def broker_reachable(self) -> bool | None:
        """None where there is no broker."""
        return None

    def _look_after(self) -> bool:
        self.kept.tidy()
        with self._database.session() as db:
            requeue_abandoned(db, self._settings)
        return False

    def _repeat(self, step: Callable[[], bool], pause_s: float, *, woken: bool = True) -> None:
        """Call `step` for ever in a thread of its own, with a pause unless it returns True."""
        alarm = threading.Event() if woken else self._stopped

        def loop() -> None:
            while not self._stopped.is_set():
                try:
                    if step():
                        continue
                except DATABASE_AWAY:
                    log.warning("the database does not answer; trying again")
                except Exception:
                    log.exception("background work failed; trying again")
                if alarm.wait(pause_s) and woken:
                    alarm.clear()

        if woken:
            self._alarms.append(alarm)
        self._threads.append(threading.Thread(target=loop, daemon=True))
        self._threads[-1].start()


class ThreadRunner(Runner):
    """Under a long queue, its threads beyond the first each give their place to a process."""

    def __init__(self, database: Database, settings: Settings) -> None:
        super().__init__(database, settings)
        self.worker = JobWorker(database, settings, lambda _: self.wake(), threads=settings.threads)
        self._most_processes = _MOST_PROCESSES

    def start(self) -> None:
        super().start()
        for number in range(self._settings.threads):
            self._repeat(partial(self._work, number), self._settings.poll_s)

    def stop(self) -> None:
        self.worker.stop()
        super().stop()

    def _queue_is_long(self, thread_number: int) -> bool:
        with self._database.session() as db:
            return queued_count(db) >= thread_number * QUEUED_FOR_A_PROCESS

    def _work(self, thread_number: int) -> bool:
        if 0 < thread_number <= self._most_processes and self._queue_is_long(thread_number):
            if not work_in_a_process(self._settings, self._stopped):
                log.warning("a process that worked on the queue failed, so the server goes on with threads alone")
                self._most_processes = 0
            return True
        if need := self.worker.job_in_need():
            self.worker.take_turn(need.job_id)
        return need is not None


class CeleryRunner(Runner):
    def __init__(self, database: Database, settings: Settings) -> None:
        super().__init__(database, settings)
        self._broker = Broker(settings)

    def start(self) -> None:
        super().start()
        self._repeat(self._call_workers, self._settings.poll_s)

    def workers_alive(self) -> bool:
        with self._database.session() as db:
            return any_worker_alive(db, self._settings)

    def broker_reachable(self) -> bool:
        return self._broker.reachable

    def _call_workers(self) -> bool:
        # Also with no job waiting: a worker counts as alive only while messages really reach it.
        with self._database.session() as db:
            need = job_in_need(db)
        self._broker.nudge(need.job_id if need else None)
        return False


def make_runner(database: Database, settings: Settings) -> Runner:
    return CeleryRunner(database, settings) if settings.broker_url else ThreadRunner(database, settings)
