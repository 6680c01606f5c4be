"""The icon in the formats of Windows and macOS. Both are a small index around PNG images."""

import struct
from pathlib import Path

from build_steps import ROOT
from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QImageReader, QImageWriter

_ICO_SIZES = (16, 24, 32, 48, 64, 256)
_ICNS_KINDS = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}


def write_for(platform: str, folder: Path) -> str | None:
    """The icon's path. A Linux program holds no icon."""
    if platform not in ("win32", "darwin"):
        return None
    path = folder / ("icon.ico" if platform == "win32" else "icon.icns")
    path.write_bytes(_ico() if platform == "win32" else _icns())
    return str(path)


def _ico() -> bytes:
    images = [_png(size) for size in _ICO_SIZES]
    index, offset = struct.pack("<3H", 0, 1, len(images)), 6 + 16 * len(images)
    for size, image in zip(_ICO_SIZES, images, strict=True):
        index += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(image), offset)
        offset += len(image)
    return index + b"".join(images)


def _icns() -> bytes:
    def block(kind: bytes, content: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(content)) + content

    return block(b"icns", b"".join(block(kind, _png(size)) for kind, size in _ICNS_KINDS.items()))


def _png(size: int) -> bytes:
    reader, target = QImageReader(str(ROOT / "resources" / "icon.svg")), QBuffer()
    reader.setScaledSize(QSize(size, size))
    if not QImageWriter(target, b"png").write(reader.read()):
        raise RuntimeError(f"The icon cannot be drawn: {reader.errorString()}")
    return bytes(target.data().data())
