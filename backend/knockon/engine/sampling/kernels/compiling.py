"""How the kernels are compiled."""

from __future__ import annotations

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any, cast

import numba
from llvmlite import binding, ir
from numba.core import cgutils, codegen, compiler, types
from numba.extending import intrinsic

from knockon.engine.compiled import Function, compiled

# Without numba's runtime (_nrt) arrays are not reference-counted, and any allocation is a compile error.
_njit: Any = numba.njit  # its stubs leave out the low-level options
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _Unfinished(codegen.JITCodeLibrary):
    """numba would optimise each step and turn it into machine code, and then again within every step that calls it.

    A step that Python never calls needs neither: its kernel does both, once. That saves a third of the time.
    """

    codegen = property(lambda self: SimpleNamespace(set_env=lambda *_: None))

    def add_ir_module(self, module: ir.Module) -> None:
        for function in module.functions:
            if not function.is_declaration and "alwaysinline" not in function.attributes:
                function.attributes.add("noinline")
        super().add_ir_module(module)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0


class _Whole(codegen.JITCodeLibrary):
    """A kernel keeps its steps to itself. Only then may LLVM drop the hundreds of arguments that a step never reads."""

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == binding.Linkage.linkonce_odr:
                function.linkage = "private"  # an "internal" one keeps its name, and other code would be linked to it
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


def _compiler_with(library: type[codegen.JITCodeLibrary]) -> type[compiler.Compiler]:
    class Compiler(compiler.Compiler):
        def compile_extra(self, func: Any) -> Any:
            self.state.library = library(self.state.targetctx.codegen(), func.__qualname__)
            self.state.library.enable_object_caching()
            return super().compile_extra(func)

    return Compiler


def _step(function: Function, *, is_inlined: bool) -> Function:
    """It takes every signed integer as 64 bits, or numba would compile it anew for each width and each constant."""
    options = {"forceinline": is_inlined, "no_cpython_wrapper": True, "pipeline_class": _compiler_with(_Unfinished)}
    step = _njit(nogil=True, **options, **_OPTIONS)(function)
    template_for = step.get_call_template

    def widened(kind: types.Type) -> types.Type:
        return types.int64 if types.unliteral(kind) in types.signed_domain else types.unliteral(kind)

    step.get_call_template = lambda arguments, keywords: template_for(tuple(map(widened, arguments)), keywords)
    return cast(Function, step)


def kernel(function: Function) -> Function:
    """A stage that Python calls. It is compiled once and kept on disk."""
    return compiled(**_OPTIONS, pipeline_class=_compiler_with(_Whole))(function)


def inline(function: Function) -> Function:
    """A step on the hot path, which only compiled code may call."""
    return _step(function, is_inlined=True)


def subroutine(function: Function) -> Function:
    """A large or seldom used step, which only compiled code may call. There is one copy of it in a kernel."""
    return _step(function, is_inlined=False)


@intrinsic
def _prefetch(_typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        entries = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(entries, [arguments[1]]), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        prefetch = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(prefetch, [address, *map(cgutils.int32_t, (0, 3, 1))])  # to read, keep close, data

    return numba.void(array, numba.uint64), generate


# Ask for an entry of a flat array to be brought into the cache, without waiting for it.
prefetch = cast(Callable[[Any, Any], None], _prefetch)
