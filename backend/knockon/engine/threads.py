"""Work on several threads, with results that do not depend on their number."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from typing import NamedTuple, TypeVar

from knockon.cores import usable_cores

Part = TypeVar("Part")
Done = TypeVar("Done")

_LOOK_S = 0.05  # a thread cannot be interrupted while it waits


class _Crew(NamedTuple):
    pool: ThreadPoolExecutor
    threads: int


# A new thread starts with the default, so work that is already spread is not spread again.
_granted: ContextVar[_Crew | None] = ContextVar("crew", default=None)


@contextmanager
def _crew_of(threads: int | None) -> Iterator[_Crew | None]:
    threads = threads or usable_cores()
    if threads == 1:
        yield None
        return
    pool = ThreadPoolExecutor(threads, thread_name_prefix="knockon")
    try:
        yield _Crew(pool, threads)
    finally:
        pool.shutdown(cancel_futures=True)


def _spread(work: Callable[[Part], Done], parts: Iterable[Part], crew: _Crew | None) -> Iterator[Done]:
    if crew is None:
        yield from map(work, parts)
        return
    running: deque[Future[Done]] = deque()
    for part in parts:
        running.append(crew.pool.submit(work, part))
        if len(running) > crew.threads + 1:
            yield running.popleft().result()
    while running:
        yield running.popleft().result()


def in_order(work: Callable[[Part], Done], parts: Iterable[Part], threads: int | None) -> Iterator[Done]:
    """`work` on each part, on several threads but never far ahead, so that memory stays bounded."""
    with _crew_of(threads) as crew:
        yield from _spread(work, parts, crew)


@contextmanager
def granting(threads: int | None) -> Iterator[None]:
    """All calls of `on_granted_threads` within this block share so many; None for every core."""
    with _crew_of(threads) as crew:
        token = _granted.set(crew)
        try:
            yield
        finally:
            _granted.reset(token)


def on_granted_threads(work: Callable[[Part], Done], parts: Iterable[Part]) -> Iterator[Done]:
    """As `in_order`, for a step deep inside a run, whose caller alone knows how many cores are free."""
    return _spread(work, parts, _granted.get())


@contextmanager
def meanwhile(work: Callable[[], Done]) -> Iterator[Callable[[], Done]]:
    """Gives a function that waits for the result. The plain Python of each then overlaps the other's compiled code.

    `work` shares the granted threads, and ends at its next use of them once they are gone.
    """
    if _granted.get() is None:
        yield work
        return
    pool = ThreadPoolExecutor(1, thread_name_prefix="knockon")
    future = pool.submit(copy_context().run, work)

    def result() -> Done:
        while not wait([future], _LOOK_S).done:
            pass
        return future.result()

    try:
        yield result
    finally:
        pool.shutdown(wait=False)
