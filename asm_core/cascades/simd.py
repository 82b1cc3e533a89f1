"""SIMD intrinsics for the Numba kernels, in portable LLVM IR.

Numba does not vectorize loops as short as one node's arcs, so these use explicit vectors. Each can
be called only from inside a kernel.
"""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

COINS = 32  # coins flipped at once
STRIDE, FIRST_MIX, SECOND_MIX = 0x9E3779B9, 0x21F0AAAD, 0x735A2D97

_I32, _I64 = ir.IntType(32), ir.IntType(64)
_WORDS, _ROW = ir.VectorType(_I32, COINS), ir.VectorType(_I64, 2)


def _operation(definition: Callable[..., Any]) -> Callable[..., Any]:
    return cast(Callable[..., Any], intrinsic(definition))


def _repeat(builder: Any, word: Any) -> Any:
    """Emit a broadcast of this word to every lane."""
    first = builder.insert_element(ir.Constant(_WORDS, None), word, _I32(0))
    return builder.shuffle_vector(first, first, ir.Constant(_WORDS, None))


def _vector_at(context: Any, builder: Any, array_type: Any, array: Any, at: Any, shape: Any) -> Any:
    """Emit a pointer to the vector that starts at an array's flat index `at`."""
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [at]), shape.as_pointer())


def _flip(builder: Any, thresholds: Any, first: Any, key: Any) -> Any:
    """Emit COINS coin flips, by hashing each coin's number with the key."""

    def each(number: int) -> Any:
        return ir.Constant(_WORDS, [number] * COINS)

    start = builder.mul(builder.trunc(first, _I32), _I32(STRIDE))
    x = _repeat(builder, builder.add(start, builder.trunc(key, _I32)))
    x = builder.add(x, ir.Constant(_WORDS, [i * STRIDE % 2**32 for i in range(COINS)]))
    x = builder.mul(builder.xor(x, builder.lshr(x, each(16))), each(FIRST_MIX))
    x = builder.xor(x, builder.lshr(x, each(15)))
    x = builder.add(x, _repeat(builder, builder.trunc(builder.lshr(key, _I64(32)), _I32)))
    x = builder.lshr(builder.mul(x, each(SECOND_MIX)), each(1))
    return builder.zext(builder.bitcast(builder.icmp_signed("<=", x, thresholds), _I32), _I64)


@_operation
def flip_arcs(_: Any, thresholds: Any, first: Any, key: Any) -> Any:
    """Flip COINS coins. Bit i says whether coin `first + i` is live under its own threshold."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        pointer = _vector_at(context, builder, signature.args[0], args[0], args[1], _WORDS)
        return _flip(builder, builder.load(pointer, align=4), args[1], args[2])

    return types.int64(thresholds, types.int64, types.uint64), emit


@_operation
def flip_again(_: Any, threshold: Any, first: Any, key: Any) -> Any:
    """Flip COINS coins under one threshold. Bit i says whether coin `first + i` is live."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return _flip(builder, _repeat(builder, args[0]), args[1], args[2])

    return types.int64(types.int32, types.int64, types.uint64), emit


@_operation
def count_word(_: Any, counters: Any, first: Any, word: Any) -> Any:
    """Add bit i of `word` to the byte `counters[first + i]`, for all 64 bits."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        shape = ir.VectorType(ir.IntType(8), 64)
        pointer = _vector_at(context, builder, signature.args[0], args[0], args[1], shape)
        ones = builder.zext(builder.bitcast(args[2], ir.VectorType(ir.IntType(1), 64)), shape)
        builder.store(builder.add(builder.load(pointer, align=1), ones), pointer, align=1)

    return types.none(counters, types.int64, types.uint64), emit


def _row_at(context: Any, builder: Any, rows_type: Any, rows: Any, row: Any) -> Any:
    return _vector_at(context, builder, rows_type, rows, builder.shl(row, _I64(1)), _ROW)


@_operation
def unite(_: Any, rows: Any, target: Any, source: Any, others: Any, other: Any) -> Any:
    """Set `rows[target] = rows[source] | others[other]`, for rows of two words."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        def at(array: int, row: int) -> Any:
            return _row_at(context, builder, signature.args[array], args[array], args[row])

        union = builder.or_(builder.load(at(0, 2), align=8), builder.load(at(3, 4), align=8))
        builder.store(union, at(0, 1), align=8)

    return types.none(rows, types.int64, types.int64, others, types.int64), emit


@_operation
def count_bits(_: Any, counters: Any, first: Any, rows: Any, row: Any) -> Any:
    """Add the 128 bits of `rows[row]` to bytes: bit i goes to byte 16 (i % 8) + i // 8."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        bits = builder.load(_row_at(context, builder, signature.args[2], args[2], args[3]), align=8)
        shape = ir.VectorType(_I64, 16)
        copies = builder.shuffle_vector(
            bits, bits, ir.Constant(ir.VectorType(_I32, 16), [0, 1] * 8)
        )
        shifted = builder.lshr(copies, ir.Constant(shape, [place // 2 for place in range(16)]))
        ones = builder.and_(shifted, ir.Constant(shape, [0x0101010101010101] * 16))
        pointer = _vector_at(context, builder, signature.args[0], args[0], args[1], shape)
        builder.store(builder.add(builder.load(pointer, align=1), ones), pointer, align=1)

    return types.none(counters, types.int64, rows, types.int64), emit


@_operation
def pass_on(_: Any, reached: Any, target: Any, source: Any, patterns: Any, offset: Any) -> Any:
    """Propagate the source's bits to the target, in the realizations where the arc is live.

    That is `reached[target] |= reached[source] & live`, where `live` is the 256 bits at the byte
    `patterns[offset]`. Rows are of four words. Return whether the target gained a bit.
    """

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        shape = ir.VectorType(_I64, 4)

        def at(array: int, place: Any) -> Any:
            return _vector_at(context, builder, signature.args[array], args[array], place, shape)

        to, start = (at(0, builder.shl(row, _I64(2))) for row in args[1:3])
        before, live = builder.load(to, align=8), builder.load(at(3, args[4]), align=1)
        news = builder.and_(builder.and_(builder.load(start, align=8), live), builder.not_(before))
        builder.store(builder.or_(before, news), to, align=8)
        return builder.icmp_unsigned(
            "!=", builder.bitcast(news, ir.IntType(256)), ir.IntType(256)(0)
        )

    return types.boolean(reached, types.int64, types.int64, patterns, types.int64), emit


@_operation
def above(_: Any, values: Any, first: Any, bar: Any) -> Any:
    """Compare 64 16-bit values: bit i says whether `values.flat[first + i]` is above `bar`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        shape = ir.VectorType(ir.IntType(16), 64)
        pointer = _vector_at(context, builder, signature.args[0], args[0], args[1], shape)
        bars = builder.insert_element(ir.Constant(shape, None), args[2], _I32(0))
        bars = builder.shuffle_vector(bars, bars, ir.Constant(ir.VectorType(_I32, 64), None))
        return builder.bitcast(builder.icmp_signed(">", builder.load(pointer, align=2), bars), _I64)

    return types.uint64(values, types.int64, types.int16), emit


@_operation
def bit_count(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return types.int64(types.uint64), emit


@_operation
def lowest_bit(_: Any, word: Any) -> Any:
    """Return the position of the lowest set bit."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(1))

    return types.int64(types.int64), emit
