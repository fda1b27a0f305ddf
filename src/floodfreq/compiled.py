"""Numerical kernels: functions that numba compiles when they are first called.

numba loads only then, so work that needs no compiled code never waits for it.
"""

import contextlib
import contextvars
import functools
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, overload

import numpy as np

Function = TypeVar("Function", bound=Callable[..., object])
SCRATCH_SIZE = 128

_is_uncompiled = contextvars.ContextVar("is_uncompiled", default=False)


@contextlib.contextmanager
def uncompiled(is_wanted: bool = True) -> Iterator[None]:
    """Within this, kernels run as Python, or as their `in_numpy` form. That suits work too small to repay compiling.

    The two ways differ in their rounding. So choose by the work alone, and never by what happens to be compiled.
    """
    token = _is_uncompiled.set(is_wanted)
    try:
        # Compiled code gives inf and NaN in silence.
        with np.errstate(all="ignore") if is_wanted else contextlib.nullcontext():
            yield
    finally:
        _is_uncompiled.reset(token)


class Kernel:
    """What `kernel` makes of a function. `options` are those of `compiler.dispatcher`."""

    def __init__(self, function: Any, in_numpy: Callable | None, **options: bool) -> None:
        functools.update_wrapper(self, function)
        self.function = function
        self.in_python = in_numpy or function
        self.options = options
        self._dispatchers: dict[str, Any] = {}

    def dispatcher(self, caller: str) -> Any:
        """The form that "python", a "kernel" or a "pointer" calls."""
        if caller not in self._dispatchers:
            from floodfreq import compiler

            self._dispatchers.setdefault(caller, compiler.dispatcher(self.function, caller, **self.options))
        return self._dispatchers[caller]

    def __call__(self, *arguments: Any) -> Any:
        if _is_uncompiled.get():
            return self.in_python(*arguments)
        return self.dispatcher("python")(*[each.pointer if type(each) is _Argument else each for each in arguments])

    @property
    def _numba_type_(self) -> Any:
        """numba asks for this when it meets the kernel within another."""
        return self.dispatcher("kernel")._numba_type_


@overload
def kernel(function: Function, /) -> Function: ...
@overload
def kernel(
    *, inline: bool = False, reorder_sums: bool = False, allocates: bool = True, in_numpy: Callable | None = None
) -> Callable[[Function], Function]: ...
def kernel(
    function: Any = None,
    /,
    *,
    inline: bool = False,
    reorder_sums: bool = False,
    allocates: bool = True,
    in_numpy: Callable | None = None,
) -> Any:
    """Compile on first call. Division by zero gives inf or NaN, as in NumPy.

    A loop is vectorised only if it may `reorder_sums` and all that it calls is `inline`. A kernel that neither makes
    nor returns an array is quicker with `allocates=False`, which `inline` implies. `in_numpy` takes the place of
    the kernel in `uncompiled` work, where its loops would be slow.
    """
    options = {"inline": inline, "reorder_sums": reorder_sums, "allocates": allocates and not inline}

    def decorate(function: Callable) -> Kernel:
        return Kernel(function, in_numpy, **options)

    return decorate if function is None else decorate(function)


class _Argument:
    def __init__(self, function: Kernel, types: str) -> None:
        self.function = function
        self.types = types

    def __call__(self, *arguments: Any) -> Any:
        return self.function(*arguments)

    @functools.cached_property
    def pointer(self) -> Any:
        from floodfreq import compiler

        return compiler.pointer_to(self.function.dispatcher("pointer"), self.types)


@functools.cache
def as_argument(function: Any, types: str) -> Any:
    """A kernel in the form in which another kernel can take it, and call it with arguments of these `types`.

    The caller is compiled once, whichever kernel it is given, and so stays in the cache.
    """
    return _Argument(function, types)


class _Intrinsic:
    def __init__(self, definition: Callable, in_numpy: Callable | None) -> None:
        functools.update_wrapper(self, definition)
        self.definition = definition
        self.in_numpy = in_numpy

    def __call__(self, *arguments: Any) -> Any:
        if self.in_numpy is None:
            raise TypeError(f"{self.definition.__name__} works only inside a compiled kernel.")
        return self.in_numpy(*arguments)

    @functools.cached_property
    def _numba_type_(self) -> Any:
        from floodfreq import compiler

        return compiler.intrinsic_type(self.definition)


def intrinsic(definition: Callable, in_numpy: Callable | None = None) -> Any:
    """As numba's `intrinsic`: a function for kernels that is written in LLVM's terms."""
    return _Intrinsic(definition, in_numpy)


@functools.partial(intrinsic, in_numpy=lambda: np.empty(SCRATCH_SIZE))
def scratch(context: Any) -> Any:
    """Room for `SCRATCH_SIZE` numbers until the kernel returns. Unlike a new array, it costs no time."""
    from numba import types
    from numba.core import cgutils

    def lowering(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once(builder, context.get_value_type(types.float64), size=SCRATCH_SIZE)

    return types.CPointer(types.float64)(), lowering
