"""Work on several threads, with results that do not depend on their number."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from knockon.cores import usable_cores

Part = TypeVar("Part")
Done = TypeVar("Done")

# A new thread starts with the default, so work that is already spread is not spread again.
_granted: ContextVar[int | None] = ContextVar("threads", default=1)


def in_order(work: Callable[[Part], Done], parts: Iterable[Part], threads: int | None) -> Iterator[Done]:
    """`work` on each part, on several threads but never far ahead, so that memory stays bounded."""
    threads = threads or usable_cores()
    if threads == 1:
        yield from map(work, parts)
        return
    pool = ThreadPoolExecutor(threads, thread_name_prefix="knockon")
    running: deque[Future[Done]] = deque()
    try:
        for part in parts:
            running.append(pool.submit(work, part))
            if len(running) > threads + 1:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def granting(threads: int | None) -> Iterator[None]:
    """Lets `on_granted_threads` use so many within this block; None for every core."""
    token = _granted.set(threads)
    try:
        yield
    finally:
        _granted.reset(token)


def on_granted_threads(work: Callable[[Part], Done], parts: Iterable[Part]) -> Iterator[Done]:
    """For a step deep inside preparing or summarising, whose caller alone knows how many cores are free."""
    return in_order(work, parts, _granted.get())


@contextmanager
def meanwhile(work: Callable[[], Done]) -> Iterator[Callable[[], Done]]:
    """Gives a function that waits for the result. For plain Python, which then overlaps this block's compiled code."""
    if (_granted.get() or usable_cores()) == 1:
        yield work
        return
    pool = ThreadPoolExecutor(1, thread_name_prefix="knockon")
    try:
        yield pool.submit(work).result
    finally:
        pool.shutdown(wait=False)
