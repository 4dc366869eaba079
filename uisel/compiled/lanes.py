"""The two operations that numba has no words for, written as LLVM instructions for any processor.

As a loop over the levels, `offer` compiles to branches that random input mispredicts, and takes
twice as long. Here each level is a lane of a vector.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from numba import extending, types
from numba.core.cgutils import int32_t, ir, voidptr_t


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    return builder.gep(context.make_array(kind)(context, builder, array).data, [index])


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        kind = ir.FunctionType(ir.VoidType(), [voidptr_t, int32_t, int32_t, int32_t])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [voidptr_t], kind)
        address = builder.bitcast(_address(context, builder, array, *arguments), voidptr_t)
        # For reading, into every level of the cache, as data.
        builder.call(hint, [address, int32_t(0), int32_t(3), int32_t(1)])

    return types.void(array, index), emit


def _offer(_: Any, levels: Any, slots: Any, parts: Any, sides: Any, arrival: Any) -> Any:
    depth = len(levels)
    vector, shuffle = ir.VectorType(ir.IntType(64), depth), ir.VectorType(int32_t, depth)

    def emit(context: Any, b: Any, signature: Any, arguments: Any) -> Any:
        def lanes(argument: int, side: int, stride: int, offset: int = 0) -> Any:
            number = b.extract_value(arguments[3], side)
            index = b.add(b.mul(number, number.type(stride)), number.type(offset))
            address = _address(context, b, slots, arguments[argument], index)
            return b.bitcast(address, vector.as_pointer())

        def spread(field: int) -> Any:
            one = b.insert_element(vector(None), b.extract_value(arguments[4], field), int32_t(0))
            return b.shuffle_vector(one, one, shuffle(None))

        def at_most(left: list[Any], right: list[Any]) -> Any:
            if len(left) == 1:
                return b.icmp_signed("<=", left[0], right[0])
            tie = b.and_(b.icmp_signed("==", left[0], right[0]), at_most(left[1:], right[1:]))
            return b.or_(b.icmp_signed("<", left[0], right[0]), tie)

        arrays = [(1, 2 * depth)] if parts == types.none else [(1, 2 * depth), (2, depth)]
        value, reach = ([spread(first + k) for k in range(len(arrays))] for first in (0, 2))
        own = [lanes(array, 0, stride) for array, stride in arrays]
        behind = [b.load(lanes(array, 1, stride), align=8) for array, stride in arrays]
        clear = at_most(behind, reach)
        # Level j looks at the neighbour's level j−1, and level 0 takes anything.
        clear = b.shuffle_vector(clear, clear.type(1), shuffle([depth, *range(depth - 1)]))
        take = b.and_(clear, at_most(value, [b.load(pointer, align=8) for pointer in own]))
        for pointer, new in zip([*own, lanes(1, 0, 2 * depth, depth)], [*value, spread(4)], strict=True):
            b.store(b.select(take, new, b.load(pointer, align=8)), pointer, align=8)
        return b.extract_element(b.load(own[0], align=8), int32_t(depth - 1))

    return types.int64(levels, slots, parts, sides, arrival), emit


prefetch: Callable[[Any, Any], None] = extending.intrinsic(_prefetch)
"""`prefetch(array, index)` starts loading an element into the cache. It changes no value."""

offer: Callable[..., int] = extending.intrinsic(_offer)
"""`offer(levels, slots, parts, (own, behind), (whole, part, reach, reach_part, position))`

One side of `Chains.step` at every level: the arrival takes slot j of the side `own` if it is at most
that slot, and j is 0 or slot j−1 of the side `behind` is at most the reach. An equal value takes the
slot too, so the last position is kept. `parts` may be None. Returns the whole ticks of the top slot.
"""
