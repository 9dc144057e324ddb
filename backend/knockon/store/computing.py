"""A computation in a thread of its own, which can be stopped wherever it is in the engine.

The engine holds no lock, file or connection, so an exception at any of its lines leaves nothing behind. That spares its
loops, and those of models still to come, from having to ask whether they should go on.
"""

from __future__ import annotations

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextvars import copy_context
from typing import Generic, TypeVar

Outcome = TypeVar("Outcome")

_PURE = ("knockon.engine", "knockon.study", "knockon.figures", "knockon.formats")
# Half an import or half a compilation would spoil the process. scipy swallows an exception in filling its tables.
_DELICATE = ("importlib", "_frozen_importlib", "numba", "llvmlite", "logging", "scipy")


class Interrupted(BaseException):
    """No `except Exception` in the engine or a library must swallow it."""


def share_the_interpreter() -> None:
    """Beside a long step in plain Python, every other thread would wait 5 ms each time it has let go of the GIL."""
    sys.setswitchinterval(0.0005)


class Computation(Generic[Outcome]):
    def __init__(self, work: Callable[[], Outcome]) -> None:
        self._started_s = time.monotonic()
        self._future: Future[Outcome] = Future()
        self.interrupted = False
        self.thread = threading.Thread(target=copy_context().run, args=(self._run, work), daemon=True)
        self.thread.start()

    @property
    def age_s(self) -> float:
        return time.monotonic() - self._started_s

    def ends_within(self, seconds: float) -> bool:
        return bool(wait([self._future], seconds).done)

    def outcome(self) -> Outcome:
        """Or its exception. It can be taken once."""
        try:
            return self._future.result()
        finally:  # an exception's frames hold both this object and the computation's arrays
            self._future = Future()
            self._future.set_exception(Interrupted())

    def interrupt(self) -> None:
        """Returns at once. The thread ends when its current call into numpy or a kernel has."""
        if not self.interrupted:
            self.interrupted = True
            threading.Thread(target=self._keep_interrupting, daemon=True).start()

    def _run(self, work: Callable[[], Outcome]) -> None:
        try:
            self._future.set_result(work())
        except Interrupted:
            self._future.set_exception(Interrupted())
        except BaseException as error:
            self._future.set_exception(error)

    def _keep_interrupting(self) -> None:
        while not self.ends_within(0.02) and self.thread.is_alive():
            if self._is_in_pure_code():
                ident = ctypes.c_ulong(self.thread.ident or 0)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ident, ctypes.py_object(Interrupted))
                self.thread.join(0.2)

    def _is_in_pure_code(self) -> bool:
        frame, modules = sys._current_frames().get(self.thread.ident or 0), []
        while frame:
            modules.append(str(frame.f_globals.get("__name__")))
            frame = frame.f_back
        innermost = next((module for module in modules if module.startswith("knockon.")), "")
        return innermost.startswith(_PURE) and not any(module.startswith(_DELICATE) for module in modules)
