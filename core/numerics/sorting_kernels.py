"""Sorting simulated amounts, whose smooth spread makes a bucket sort several times as fast."""

import numpy as np

from core.numerics.arrays import Flags, Floats
from core.numerics.compiler import kernel

_FULLEST_BUCKET = 200


def sort_rows(amounts: Floats) -> None:
    """In place."""
    for row in np.flatnonzero(~_sort_smooth_rows(amounts)):
        amounts[row].sort()


@kernel
def _sort_smooth_rows(amounts: Floats) -> Flags:
    """Says which rows it has sorted. One that crowds into a bucket is left to NumPy."""
    count, done = amounts.shape[1], np.ones(len(amounts), np.bool_)
    buckets, ends = np.empty(count, np.uint32), np.empty(count + 2, np.uint32)
    spare = np.empty(count)
    for index in range(len(amounts)):
        row, least, most, total = amounts[index], np.inf, -np.inf, 0.0
        for amount in row:
            least, most, total = min(least, amount), max(most, amount), total + amount
        if least == most and total == total:
            continue
        # A positive float's bits rise with its logarithm, which spreads a long tail evenly.
        offset = max(total / count - least, (most - least) / count)
        if not 0 < offset < np.inf:
            done[index] = False
            continue
        first = np.float64(offset).view(np.int64)
        per_bit = (count - 1) / (np.float64(most - least + offset).view(np.int64) - first + 1)
        ends[:] = 0
        for path in range(count):
            bits = np.float64(row[path] - least + offset).view(np.int64) - first
            # The least has a bucket of its own, since many paths can be at it.
            buckets[path] = np.uint32(bits * per_bit) + np.uint32(row[path] > least)
            ends[buckets[path] + 1] += 1
        for bucket in range(1, count + 1):
            done[index] &= ends[bucket + 1] <= _FULLEST_BUCKET
            ends[bucket + 1] += ends[bucket]
        if not done[index]:
            continue
        for path in range(count):
            spare[ends[buckets[path]]] = row[path]
            ends[buckets[path]] += 1
        for path in range(count):
            amount, place = spare[path], path
            while place and row[np.uint64(place - 1)] > amount:
                row[np.uint64(place)] = row[np.uint64(place - 1)]
                place -= 1
            row[np.uint64(place)] = amount
    return done
