"""Compilation of numerical kernels with numba.

This rests on private parts of numba, so pyproject.toml admits only the releases with which the tests have run.
"""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, overload

import numba
from numba.core import cgutils
from numba.core.sigutils import normalize_signature
from numba.core.types.function_type import CompileResultWAP
from numba.extending import intrinsic, typeof_impl

from floodfreq.kernel_cache import keep_between_runs

Function = TypeVar("Function", bound=Callable[..., object])
# A type checker would ask the callers for the first argument, which numba supplies.
untyped_intrinsic: Callable[[Callable], Any] = intrinsic
SCRATCH_SIZE = 128


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(*, inline: bool = False, reorder_sums: bool = False) -> Callable[[Function], Function]: ...
def kernel(function: Any = None, /, *, inline: bool = False, reorder_sums: bool = False) -> Any:
    """Compile on first call. Division by zero gives inf or NaN, as in NumPy.

    A loop is vectorised only if it may `reorder_sums` and all that it calls is `inline`.
    """
    if function is None:
        return functools.partial(kernel, inline=inline, reorder_sums=reorder_sums)
    liberties = {"contract", "reassoc"} if reorder_sums else {"contract"}
    dispatcher = numba.njit(nogil=True, error_model="numpy", fastmath=liberties, forceinline=inline)(function)
    keep_between_runs(dispatcher)
    return dispatcher


@untyped_intrinsic
def scratch(context: Any) -> Any:
    """Room for `SCRATCH_SIZE` numbers until the kernel returns. Unlike a new array, it costs no time."""

    def lowering(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once(builder, context.get_value_type(numba.float64), size=SCRATCH_SIZE)

    return numba.types.CPointer(numba.float64)(), lowering


class _Argument(CompileResultWAP):
    """numba would work out its type anew at every call, which takes longer than a small fit."""

    @functools.cached_property
    def kind(self) -> Any:
        return numba.types.FunctionType(self.signature())


typeof_impl.register(_Argument)(lambda argument, context: argument.kind)


@functools.cache
def as_argument(function: Any, arguments: str) -> Any:
    """A kernel in the form in which another kernel can take and call it.

    The caller is compiled once for these types of `arguments`, whichever kernel it is given, and so stays in the cache.
    """
    types = normalize_signature(arguments)[0]
    function.compile(types)
    return _Argument(function.overloads[types])
