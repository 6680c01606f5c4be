"""Sorting simulated amounts inside a kernel. Their smooth spread suits a bucket sort."""

import numpy as np

from core.numerics.arrays import Floats, Integers
from core.numerics.compiler import kernel

_BUCKETS_EACH = 3
_ROOMY = 16


@kernel
def sort_into(amounts: Floats, tags: Integers, ordered: Floats, ordered_tags: Integers) -> None:
    """Each amount keeps its tag. It is quick only if none is negative."""
    count, typical = len(amounts), 0.0
    lowest = highest = int(np.float64(amounts[0]).view(np.int64))
    for index in range(count):
        bits = int(np.float64(amounts[index]).view(np.int64))
        lowest, highest = min(lowest, bits), max(highest, bits)
    least, most = (
        float(np.int64(lowest).view(np.float64)),
        float(np.int64(highest).view(np.float64)),
    )
    for index in range(0, count, 16):
        typical += (amounts[index] - least) * 16 / count
    # A positive float's bits rise with its logarithm, which spreads a long tail evenly.
    offset, last = max(typical / 2, (most - least) / count, 1e-300), _BUCKETS_EACH * count
    first = np.float64(offset).view(np.int64)
    per_bit = (last - 1) / (np.float64(most - least + offset).view(np.int64) - first + 1)
    buckets, starts = np.empty(count, np.uint32), np.zeros(last + 2, np.uint32)
    for index in range(count):
        bits = int(np.float64(amounts[index] - least + offset).view(np.int64) - first)
        # The least has a bucket of its own, since many paths can be at it.
        bucket = int(bits * per_bit) + int(amounts[index] > least)
        buckets[index] = min(max(bucket, 0), last)
    places = np.empty(count, np.uint32)  # At first within each bucket, while they are counted.
    for index in range(count):
        after = np.uint64(buckets[index] + 1)
        places[index] = starts[after]
        starts[after] = places[index] + 1
    fullest, total = np.uint32(0), np.uint32(0)
    for bucket in range(last):
        fullest = max(fullest, starts[bucket + 2])
    for bucket in range(len(starts)):
        total = np.uint32(total + starts[bucket])
        starts[bucket] = total
    for index in range(count):
        places[index] += starts[buckets[index]]
    ordered.fill(0)  # Fetches the memory in order, which is quicker than at random.
    ordered_tags.fill(0)
    for index in range(count):
        place = places[index]
        ordered[place], ordered_tags[place] = amounts[index], tags[index]

    gap = int(fullest) * 4 // 9 if fullest > _ROOMY else 1
    while gap > 1:  # Shell's passes, lest a crowded bucket take the square of its size.
        _insert(ordered, ordered_tags, gap)
        gap = gap * 4 // 9
    _insert(ordered, ordered_tags, 1)


@kernel
def sorted_rows(amounts: Floats) -> Floats:
    ordered, tags = np.empty(amounts.shape), np.zeros((2, amounts.shape[1]), np.int32)
    for row in range(len(amounts)):
        sort_into(amounts[row], tags[0], ordered[row], tags[1])
    return ordered


@kernel
def _insert(amounts: Floats, tags: Integers, gap: int) -> None:
    step = np.uint64(gap)  # Unsigned, which spares a test for a negative index.
    for index in range(gap, len(amounts)):
        place = np.uint64(index)
        amount = amounts[place]
        if amounts[place - step] > amount:
            tag = tags[place]
            while place >= step and amounts[place - step] > amount:
                amounts[place], tags[place] = amounts[place - step], tags[place - step]
                place -= step
            amounts[place], tags[place] = amount, tag
