"""How numba compiles the kernels.

This rests on private parts of numba, so pyproject.toml admits only the releases with which the tests have run.
"""

import functools
import gc
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numba
from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import cpu_target
from numba.core.sigutils import normalize_signature
from numba.core.types import unliteral
from numba.core.types.function_type import CompileResultWAP
from numba.extending import intrinsic, typeof_impl

from floodfreq.kernel_cache import keep_between_runs
from floodfreq.waiting import doing


def dispatcher(function: Callable, caller: str, *, inline: bool, reorder_sums: bool, allocates: bool) -> Any:
    """For one kind of `caller`: "python", another "kernel", or a kernel that has it as a "pointer"."""
    options: dict[str, Any] = {
        "nogil": True,
        "error_model": "numpy",
        "fastmath": {"contract", "reassoc"} if reorder_sums else {"contract"},
        "forceinline": inline,
        "_nrt": allocates,
        "no_cpython_wrapper": caller != "python",
        "no_cfunc_wrapper": caller != "pointer",
        "pipeline_class": _Compiler,
    }
    compiled = numba.njit(**options)(function)
    if caller == "kernel":
        # numba would compile it once more for each constant, such as 3 or True, that a caller passes.
        template_for = compiled.get_call_template
        compiled.get_call_template = lambda types, keywords: template_for(tuple(map(unliteral, types)), keywords)
    else:
        keep_between_runs(compiled, caller)
    return compiled


class _Compiler(Compiler):
    """Makes machine code once, for the outermost kernel.

    By itself numba makes it for each inner kernel, and again within each of its callers, which takes a third longer.
    """

    def compile_extra(self, function: Callable) -> Any:
        state = self.state
        is_inner = state.flags.no_cpython_wrapper and state.flags.no_cfunc_wrapper
        state.library = (_InnerCode if is_inner else _OuterCode)(state.targetctx.codegen(), function.__qualname__)
        state.library.enable_object_caching()
        # Compiling makes millions of objects, and looking for garbage among them is in vain.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            with doing("Compiles a method for its first use. Later uses are quicker."):
                return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()


class _OuterCode(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        """Only the kernel itself. numba would set up the passes for each declaration and wrapper too."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration and not function.name.startswith(("_ZN7cpython", "cfunc.")):
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        # Another kernel's copy of an inner one may round differently, and must never stand in for this one's.
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr and function.name.startswith("_ZN"):
                function.linkage = Linkage.internal
        super()._optimize_final_module()


class _InnerCode(_OuterCode):
    """It stays in LLVM's own language, until an outer kernel takes it in."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    @property
    def codegen(self) -> Any:
        """numba would write the kernel's Python objects into its machine code. It has neither."""
        return SimpleNamespace(set_env=lambda name, environment: None)


class _Pointer(CompileResultWAP):
    """numba would work out its type anew at every call, which takes longer than a small fit."""

    @functools.cached_property
    def kind(self) -> Any:
        return numba.types.FunctionType(self.signature())


typeof_impl.register(_Pointer)(lambda pointer, context: pointer.kind)


def pointer_to(compiled: Any, types: str) -> Any:
    """The machine code of a dispatcher for arguments of these types."""
    arguments = normalize_signature(types)[0]
    compiled.compile(arguments)
    return _Pointer(compiled.overloads[arguments])


def intrinsic_type(definition: Callable) -> Any:
    defined = intrinsic(definition)
    cpu_target.typing_context.refresh()
    return cpu_target.typing_context.resolve_value_type(defined)
