"""Keeps what was slow to prepare in memory, bounded by bytes and by age."""

from __future__ import annotations

import ctypes
import gc
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from knockon.sizes import size_in_bytes
from knockon.store.settings import MEGABYTE

Value = TypeVar("Value")
Key = tuple[str, int | None]  # a job's id, and which part of it

MOST_BYTES = 500 * MEGABYTE
MOST_IDLE_S = 20.0
# What is in use stays for this many times as long as it took to make, so that taking turns never costs much.
_STAY_PER_MAKING = 4
_IN_USE_S = 10.0
_RETURNS_EVERY_S = 15.0


def collect_less_often() -> None:
    """Jobs make many objects and little garbage. What they leave is collected by `return_free_memory`."""
    gc.set_threshold(20_000)


def return_free_memory() -> None:
    """glibc keeps what threads have freed for itself, unless it is asked."""
    gc.collect()
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)


@dataclass
class _Entry:
    making: threading.Lock = field(default_factory=threading.Lock)
    value: Any = None
    size: int = 0
    used_s: float = field(default_factory=time.monotonic)
    wanted_s: float = 0
    """When its job last had a long step under way, or waited for room for one."""
    stays_until_s: float = 0

    def idle_s(self) -> float:
        return 0 if self.making.locked() else time.monotonic() - max(self.used_s, self.wanted_s)


class Kept:
    """It holds MOST_BYTES beside its largest entry, which may be of any size."""

    _returned_at_s = time.monotonic()  # for the whole process, as the collector is

    def __init__(self) -> None:
        self._entries: dict[Key, _Entry] = {}
        self._makers: set[threading.Thread] = set()
        self._lock = threading.Lock()
        self._freed = False

    def get(self, key: Key, make: Callable[[], Value]) -> Value:
        """Threads that want the same key wait for one of them to make it."""
        with self._lock:
            entry = self._entries.setdefault(key, _Entry())
        try:
            self._makers.add(threading.current_thread())
            with entry.making:
                started_s = entry.used_s = time.monotonic()
                if entry.value is None:
                    entry.value = make()
                    entry.size, entry.used_s = size_in_bytes(entry.value), time.monotonic()
                    entry.stays_until_s = entry.used_s + _STAY_PER_MAKING * (entry.used_s - started_s)
                    self._make_room()
                return entry.value
        finally:
            self._makers.discard(threading.current_thread())

    def __contains__(self, key: Key) -> bool:
        return (entry := self._entries.get(key)) is not None and entry.value is not None

    def is_making_for(self, thread: threading.Thread) -> bool:
        return thread in self._makers

    def is_full(self, but_for_job: str) -> bool:
        """Whether one more large entry would push out others that are in use and have not had their time."""
        now_s = time.monotonic()
        others = [entry for key, entry in self._entries.copy().items() if key[0] != but_for_job]
        staying = [entry for entry in others if now_s < entry.stays_until_s and entry.idle_s() < _IN_USE_S]
        return sum(entry.size for entry in staying) > MOST_BYTES

    def job_ids(self) -> set[str]:
        return {job_id for job_id, _ in self._entries.copy()}

    def forget(self, key: Key) -> None:
        with self._lock:
            self._entries.pop(key, None)
        self.note_freed()

    def tidy(self, ended_jobs: Collection[str] = (), busy_jobs: Collection[str] = ()) -> None:
        """Call it every few seconds."""
        now_s = time.monotonic()
        for key, entry in self._entries.copy().items():
            if key[0] in busy_jobs:
                entry.wanted_s = now_s
            if key[0] in ended_jobs or entry.idle_s() > MOST_IDLE_S:
                self.forget(key)
        if self._freed and now_s > Kept._returned_at_s + _RETURNS_EVERY_S:
            self._freed, Kept._returned_at_s = False, now_s
            return_free_memory()

    def note_freed(self) -> None:
        """Say that a computation has ended, whose memory can go back to the system."""
        self._freed = True

    def _make_room(self) -> None:
        with self._lock:
            made = sorted((pair for pair in self._entries.items() if pair[1].size), key=lambda pair: pair[1].used_s)
            while sum(sorted(entry.size for _, entry in made)[:-1]) > MOST_BYTES:
                del self._entries[made.pop(0)[0]]
