"""The one way to compile a function and keep it on disk.

numba notices a change only in a function's own file, though it builds in the functions and constants of others. Here a
kept copy is found only under all the engine's source that its module imports, directly or not, and under the values of
the constants that it reads, which may come from the study's models or from data files.
"""

from __future__ import annotations

import hashlib
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from enum import EnumType
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, event
from numba.core.dispatcher import Dispatcher

from knockon.engine.compilers import is_being_compiled, private_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# Parsing the modules would add a tenth of a second to every start. A test holds this to the linter's import graph.
_IMPORT = re.compile(r"^[ \t]*(?:from ([\w.]+) import (\([^)]*\)|.*)|import ([\w.]+))", re.MULTILINE)


def compiled(**options: Any) -> Callable[[Function], Function]:
    """`numba.njit` with these options. The function releases the GIL, and is kept wherever a folder can be written."""

    def compile_and_keep(function: Function) -> Function:
        dispatcher: Any = numba.njit(nogil=True, **options)(function)
        with suppress(RuntimeError):  # no such folder: each process compiles for itself
            dispatcher._cache = _Cache(function)
        return cast(Function, dispatcher)

    return compile_and_keep


def is_missing(function: Any) -> bool:
    """Whether it has yet to be compiled, and could be kept."""
    return not function.signatures and isinstance(function._cache, _Cache) and not function._cache.has_any()


@cache
def _imported_by(source: Path, package: str) -> list[Path]:
    """The files of `package` that this module imports."""
    modules = []
    for module, names, plain in _IMPORT.findall(source.read_text(encoding="utf-8")):
        modules += [plain] if plain else [module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))]
    root, prefix = Path(str(sys.modules[package].__file__)).parent, f"{package}."
    paths = [root.joinpath(*module.removeprefix(prefix).split(".")) for module in modules if module.startswith(prefix)]
    return [file for path in paths for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()]


def sources_of(source: Path, package: str) -> set[Path]:
    """This file, and all of `package` that it imports, directly or not."""
    found, unread = {source}, [source]
    while unread:
        new = set(_imported_by(unread.pop(), package)) - found
        found |= new
        unread += new
    return found


def _digest(contents: Iterable[bytes]) -> str:
    return hashlib.blake2b(b"\0".join(contents), digest_size=8).hexdigest()


@cache
def _source_digest(module: str) -> str:
    """Taken as the module is imported, so that it is of the code in memory even if an upgrade follows."""
    sources = sources_of(Path(str(sys.modules[module].__file__)), ".".join(module.split(".")[:2]))
    return _digest(file.read_bytes() for file in sorted(sources))


def _constants(value: Any, names: Sequence[str], seen: set[int]) -> Iterator[bytes]:
    """What numba would build in of this value, in code that uses these names."""
    if isinstance(value, int | float | str | np.generic | np.ndarray):
        yield repr(np.shape(value)).encode() + np.asarray(value if np.ndim(value) else repr(value)).tobytes()
    elif isinstance(value, tuple | EnumType):
        for member in value:
            yield from _constants(member, names, seen)
    elif isinstance(value, Dispatcher) and id(value) not in seen:
        seen.add(id(value))
        yield from _constants_read_by(value.py_func, seen)
    elif isinstance(value, ModuleType) and value.__name__.partition(".")[0] not in ("numpy", "numba", "math"):
        for name in names:
            if not isinstance(inner := vars(value).get(name), ModuleType):
                yield from _constants(inner, names, seen)


def _constants_read_by(function: Any, seen: set[int]) -> Iterator[bytes]:
    codes = [function.__code__]
    for code in codes:
        codes += [inner for inner in code.co_consts if isinstance(inner, CodeType)]
        for name in code.co_names:
            yield from _constants(function.__globals__.get(name), code.co_names, seen)


class _PrivateTemporaryFolder(caching.InTreeCacheLocator):
    """For a read-only install whose user has no home."""

    def get_cache_path(self) -> str:
        return str(private_folder())


class _Files(caching.CompileResultCacheImpl):
    _locator_classes = [
        caching.UserProvidedCacheLocator,
        caching.InTreeCacheLocator,
        caching.UserWideCacheLocator,
        _PrivateTemporaryFolder,
    ]

    def __init__(self, function: Callable[..., Any]) -> None:
        self._digest = _source_digest(function.__module__)
        super().__init__(function)

    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        return f"{super().get_filename_base(fullname, abiflags)}.{self._digest}"


class _Cache(caching.FunctionCache):
    _impl_class = _Files

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        return *super()._index_key(signature, codegen), _digest(_constants_read_by(self._py_func, set()))

    def has_any(self) -> bool:
        return bool(self._cache_file._load_index())

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Waits for what another process may be about to keep."""
        while True:
            may_come = is_being_compiled()
            if (found := super().load_overload(signature, context)) is not None or not may_come:
                return found
            with event.trigger_event("numba:compile"):  # for whoever tells the user why nothing happens
                time.sleep(0.2)

    def save_overload(self, signature: Any, code: Any) -> None:
        with suppress(OSError):  # on a full disk the code still runs
            super().save_overload(signature, code)
