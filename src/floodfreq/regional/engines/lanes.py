"""Eight single-precision numbers that a kernel treats as one, in a vector register of any processor.

numba vectorises only a simple inner loop. With this type, eight independent fits share one pass through the data.
It has `+ - * /`, and `where_less` in place of a condition. All of it works only inside kernels.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from floodfreq.compiled import intrinsic

# The marker @kernel puts this file into the digest of the kernels' cache.
LANES = 8
_VECTOR = ir.VectorType(ir.FloatType(), LANES)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_TYPE = _Lanes()


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _define(operation: Callable, instruction: str) -> None:
    @type_callable(operation)
    def typing(context: Any) -> Callable:
        return lambda first, second: _TYPE if first == second == _TYPE else None

    @lower_builtin(operation, _Lanes, _Lanes)
    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*values)


for _operation, _instruction in (
    (operator.add, "fadd"),
    (operator.iadd, "fadd"),
    (operator.sub, "fsub"),
    (operator.mul, "fmul"),
    (operator.truediv, "fdiv"),
):
    _define(_operation, _instruction)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    table = context.make_array(signature.args[0])(context, builder, values[0])
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    return builder.bitcast(
        cgutils.pointer_add(builder, table.data, builder.mul(row, row.type(4 * LANES))), _VECTOR.as_pointer()
    )


def _check(table: Any) -> None:
    if table.dtype != types.float32 or table.layout != "C":
        raise TypeError("Lanes need a contiguous table of float32.")


@intrinsic
def load(context: Any, table: Any, row: Any) -> Any:
    """A row of a table that is rows × `LANES`."""
    _check(table)
    return _TYPE(table, row), lambda *call: call[1].load(_address(*call), align=4)


@intrinsic
def store(context: Any, table: Any, row: Any, value: Any) -> Any:
    _check(table)

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return types.void(table, row, _TYPE), lowering


@intrinsic
def repeated(context: Any, number: Any) -> Any:
    """The number in every lane."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        single = context.cast(builder, values[0], number, types.float32)
        first = builder.insert_element(_VECTOR(ir.Undefined), single, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

    return _TYPE(number), lowering


@intrinsic
def where_less(context: Any, left: Any, right: Any, chosen: Any, otherwise: Any) -> Any:
    """In each lane, `chosen if left < right else otherwise`."""

    def lowering(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", values[0], values[1]), values[2], values[3])

    return _TYPE(_TYPE, _TYPE, _TYPE, _TYPE), lowering
