"""The oldest macOS that a binary runs on. Only its Mach-O header knows: a wheel's name may not."""

import struct
import sys
from collections.abc import Iterable
from pathlib import Path

Version = tuple[int, int]
_UNIVERSAL, _THIN = b"\xca\xfe\xba\xbe", b"\xcf\xfa\xed\xfe"
_ARM64 = 0x0100000C
_HEADER_BYTES = 32
# Where the version stands in LC_BUILD_VERSION, and in the older LC_VERSION_MIN_MACOSX.
_VERSION_OFFSETS = {0x32: 12, 0x24: 8}
_MOST_NAMED = 10


def check(folder: Path, declared: str) -> None:
    """Stop unless every binary in `folder` runs on Apple silicon under the `declared` macOS."""
    limit = tuple(map(int, declared.split(".")))
    needs = {path: oldest_system(path.read_bytes()) for path in _binaries(folder.rglob("*"))}
    if not needs:
        sys.exit(f"{folder} holds no macOS binaries.")
    faults = [
        f"{path.relative_to(folder)} "
        + (f"needs macOS {version[0]}.{version[1]}" if version else "is not for Apple silicon")
        for path, version in sorted(needs.items())
        if not version or version > limit
    ]
    if faults:
        summary = f"{len(faults)} of {len(needs)} binaries would not run on macOS {declared}:"
        sys.exit("\n  ".join([summary, *faults[:_MOST_NAMED]]))
    print(f"All {len(needs)} binaries run on macOS {declared} on Apple silicon.")


def oldest_system(binary: bytes) -> Version | None:
    """That of its arm64 code; None if it has none."""
    starts = [0]
    if binary.startswith(_UNIVERSAL):
        (count,) = struct.unpack_from(">I", binary, 4)
        starts = [struct.unpack_from(">5I", binary, 8 + 20 * each)[2] for each in range(count)]
    for start in starts:
        magic, processor, _, _, commands = struct.unpack_from("<4s4I", binary, start)
        if (magic, processor) != (_THIN, _ARM64):
            continue
        place = start + _HEADER_BYTES
        for _ in range(commands):
            kind, size = struct.unpack_from("<2I", binary, place)
            if kind in _VERSION_OFFSETS:
                _, minor, major = struct.unpack_from("<2BH", binary, place + _VERSION_OFFSETS[kind])
                return major, minor
            place += size
    return None


def _binaries(paths: Iterable[Path]) -> Iterable[Path]:
    for path in paths:
        if path.is_file() and not path.is_symlink():
            with path.open("rb") as file:
                if file.read(4) in (_UNIVERSAL, _THIN):
                    yield path
