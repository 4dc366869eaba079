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
    shuffle = ir.VectorType(int32_t, depth)

    def emit(context: Any, b: Any, signature: Any, arguments: Any) -> Any:
        def lanes(argument: int, side: int, stride: int, offset: int = 0) -> Any:
            number = b.extract_value(arguments[3], side)
            index = b.add(b.mul(number, number.type(stride)), number.type(offset))
            kind = signature.args[argument]
            vector = ir.VectorType(ir.IntType(kind.dtype.bitwidth), depth)
            address = b.bitcast(_address(context, b, kind, arguments[argument], index), vector.as_pointer())
            return address, b.load(address, align=4)

        def spread(field: int, like: Any) -> Any:
            value = b.trunc(b.extract_value(arguments[4], field), like.type.element)
            one = b.insert_element(like.type(None), value, int32_t(0))
            return b.shuffle_vector(one, one, shuffle(None))

        def at_most(left: list[Any], right: list[Any]) -> Any:
            if len(left) == 1:
                return b.icmp_signed("<=", left[0], right[0])
            tie = b.and_(b.icmp_signed("==", left[0], right[0]), at_most(left[1:], right[1:]))
            return b.or_(b.icmp_signed("<", left[0], right[0]), tie)

        def update(address: Any, old: Any, field: int) -> Any:
            new = b.select(take, spread(field, old), old)
            b.store(new, address, align=4)
            return new

        arrays = [(1, 2 * depth)] if parts == types.none else [(1, 2 * depth), (2, depth)]
        own = [lanes(array, 0, stride) for array, stride in arrays]
        mine, behind = [old for _, old in own], [lanes(array, 1, stride)[1] for array, stride in arrays]
        value, reach = ([spread(first + k, like) for k, like in enumerate(mine)] for first in (0, 2))
        clear = at_most(behind, reach)
        # Level j looks at the neighbour's level j−1, and level 0 takes anything.
        clear = b.shuffle_vector(clear, clear.type(1), shuffle([depth, *range(depth - 1)]))
        take = b.and_(clear, at_most(value, mine))
        address, positions = lanes(1, 0, 2 * depth, depth)
        update(address, positions, 4)
        ticks, *_ = [update(address, old, field) for field, (address, old) in enumerate(own)]
        return b.sext(b.extract_element(ticks, int32_t(depth - 1)), ir.IntType(64))

    return types.int64(levels, slots, parts, sides, arrival), emit


prefetch: Callable[[Any, Any], None] = extending.intrinsic(_prefetch)
"""`prefetch(array, index)` starts loading an element into the cache. It changes no value."""

offer: Callable[..., int] = extending.intrinsic(_offer)
"""`offer(levels, slots, parts, (own, behind), (whole, part, reach, reach_part, position))`

One side of `Chains.step` at every level: the arrival takes slot j of the side `own` if it is at most
that slot, and j is 0 or slot j−1 of the side `behind` is at most the reach. An equal value takes the
slot too, so the last position is kept. `parts` may be None. Returns the whole ticks of the top slot.
"""
