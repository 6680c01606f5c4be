"""The container of an .xls workbook: a small file system of chained sectors, [MS-CFB]."""

import struct
from collections.abc import Sequence

_END_OF_CHAIN = 0xFFFFFFFA
_ENTRY = struct.Struct("<64sH50xII4x")
_SMALL_SECTOR, _SMALLEST_LARGE_STREAM = 64, 4096


def stream_named(content: bytes, names: Sequence[str]) -> bytes | None:
    """The first of these streams that the file has. A damaged file raises any error."""
    shift, directory, small_table, next_index = struct.unpack_from("<30xH16xI8xI4xI", content)
    if shift not in (9, 12):
        raise ValueError("Sectors have 512 or 4,096 bytes.")
    size = 2**shift
    sectors = _split(content, size)[1:]
    index = _numbers(content[76:512])
    while next_index < _END_OF_CHAIN and len(index) < len(sectors):
        *more, next_index = _numbers(sectors[next_index])
        index += more
    table = _numbers(b"".join(sectors[each] for each in index if each < _END_OF_CHAIN))
    entries = [
        (name[: max(length - 2, 0)].decode("utf-16-le", "replace").casefold(), start, stream_size)
        for name, length, start, stream_size in _ENTRY.iter_unpack(
            _chain(sectors, table, directory)
        )
    ]
    for wanted in names:
        for name, start, length in entries:
            if name != wanted.casefold():
                continue
            if length < _SMALLEST_LARGE_STREAM:  # Small streams lie within the first entry's.
                small_sectors = _split(_chain(sectors, table, entries[0][1]), _SMALL_SECTOR)
                sectors, table = small_sectors, _numbers(_chain(sectors, table, small_table))
            return _chain(sectors, table, start)[:length]
    return None


def _split(content: bytes, size: int) -> list[bytes]:
    return [content[start : start + size] for start in range(0, len(content), size)]


def _numbers(content: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<I", content)]


def _chain(sectors: Sequence[bytes], table: Sequence[int], place: int) -> bytes:
    found = []
    while place < _END_OF_CHAIN:
        found.append(sectors[place])
        place = table[place]
        if len(found) > len(sectors):
            raise ValueError("The chain runs in a circle.")
    return b"".join(found)
