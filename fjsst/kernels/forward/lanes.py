"""Sixteen numbers that a kernel handles as one, with the processor's vector instructions.

`+`, `-` and `*` work lane by lane. LLVM's own vectoriser gains nothing on loops this short.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from fjsst.kernels.jit import Kernel
from fjsst.kernels.numba_internals import vector_of

LANES = 16

Lanes = Any  # as a kernel sees it


class _LanesType(numba.types.Type):
    pass


_LANES = _LanesType("Lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        number = manager.lookup(numba.float32).get_value_type()
        super().__init__(manager, kind, vector_of(number, [0] * LANES).type)


def _define_operator(function: Callable[[Any, Any], Any], instruction: str) -> None:
    @type_callable(function)
    def _(context: Any) -> Any:
        return lambda first, second: _LANES if first == second == _LANES else None

    @lower_builtin(function, _LanesType, _LanesType)
    def _(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return getattr(builder, instruction)(*arguments)


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")


def _shuffled(context: Any, builder: Any, lanes: Any, sources: list[int]) -> Any:
    mask = vector_of(context.get_value_type(numba.int32), sources)
    return builder.shuffle_vector(lanes, lanes, mask)


def _address(context: Any, builder: Any, table_type: Any, arguments: Any) -> Any:
    table, row, group = arguments[:3]
    table = context.make_array(table_type)(context, builder, table)
    index = builder.add(builder.mul(row, builder.extract_value(table.shape, 1)), group)
    data = builder.bitcast(table.data, context.get_value_type(_LANES).as_pointer())
    return builder.gep(data, [index])


def _read(context: Any, table: Any, row: Any, group: Any) -> Any:
    """`table[row, group]`, of a float32 array with the shape (rows, groups, LANES)."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, table, arguments), align=4)

    return _LANES(table, numba.int64, numba.int64), generate


def _write(context: Any, table: Any, row: Any, group: Any, lanes: Any) -> Any:
    """`table[row, group] = lanes`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[3], _address(context, builder, table, arguments), align=4)
        return context.get_dummy_value()

    return numba.void(table, numba.int64, numba.int64, _LANES), generate


def _spread(context: Any, number: Any) -> Any:
    """A number in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        first = context.get_constant(numba.int32, 0)
        lanes = builder.insert_element(context.get_constant_null(_LANES), arguments[0], first)
        return _shuffled(context, builder, lanes, [0] * LANES)

    return _LANES(numba.float32), generate


def _where_above(context: Any, first: Any, second: Any, then: Any, otherwise: Any) -> Any:
    """Lane by lane, `then if first > second else otherwise`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments[:2]), *arguments[2:])

    return _LANES(_LANES, _LANES, _LANES, _LANES), generate


def _maximum(context: Any, first: Any, second: Any) -> Any:
    """Lane by lane, the larger."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *arguments), *arguments)

    return _LANES(_LANES, _LANES), generate


def _total(context: Any, lanes: Any) -> Any:
    """The sum of all lanes, added in the same order on every processor."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums, half = arguments[0], LANES // 2
        while half:
            others = [lane ^ half for lane in range(LANES)]
            sums, half = builder.fadd(sums, _shuffled(context, builder, sums, others)), half // 2
        return builder.extract_element(sums, context.get_constant(numba.int32, 0))

    return numba.float32(_LANES), generate


read: Kernel = intrinsic(_read)
write: Kernel = intrinsic(_write)
spread: Kernel = intrinsic(_spread)
where_above: Kernel = intrinsic(_where_above)
maximum: Kernel = intrinsic(_maximum)
total: Kernel = intrinsic(_total)
