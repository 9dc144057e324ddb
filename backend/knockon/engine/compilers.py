"""Processes that compile beside this one, since numba compiles one function at a time in each.

Each holds a locked file while it lives. By those, all of one user's processes on one install wait for it and do not do
its work again. Without such locks, as on Windows, none is started.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

if sys.platform != "win32":
    import fcntl

_IS_ONE = "KNOCKON_IS_COMPILER"


def _folder() -> Path:
    install = hashlib.blake2b(os.fsencode(__file__ + os.environ.get("NUMBA_CACHE_DIR", "")), digest_size=8).hexdigest()
    return private_folder() / install


def private_folder() -> Path:
    """Raises PermissionError where there can be none."""
    if not hasattr(os, "getuid"):
        raise PermissionError
    folder = Path(tempfile.gettempdir(), f"knockon-compiled-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    # What is found there is run, so nobody else may have put it there.
    if (status := folder.lstat()).st_uid != os.getuid() or status.st_mode & 0o077:
        raise PermissionError
    return folder


def start_compiler(module: str, part: str) -> None:
    """Runs `module` with `part` as its argument, unless that is running already."""
    if _IS_ONE in os.environ:
        return
    with suppress(OSError):  # then each kernel is compiled where it is first called
        _folder().mkdir(exist_ok=True)
        with (_folder() / part).open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", module, part],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[lock.fileno()],
                env=os.environ | {_IS_ONE: "1"},
            )
        threading.Thread(target=process.wait, daemon=True).start()


def is_being_compiled() -> bool:
    if _IS_ONE in os.environ:
        return False
    try:
        for path in _folder().glob("*"):
            with path.open() as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False
