"""The baseline processor, for which an installer's kernels are compiled."""

import platform
from collections.abc import Mapping
from typing import NamedTuple

# x86-64-v3: most processors since 2013.
_X86_FEATURES = (
    *("avx", "avx2", "bmi", "bmi2", "cx16", "f16c", "fma", "lzcnt", "movbe", "popcnt", "sahf"),
    *("sse3", "sse4.1", "sse4.2", "ssse3", "xsave"),
)


class Processor(NamedTuple):
    """In LLVM's terms."""

    name: str
    features: str


def baseline(own_features: Mapping[str, bool]) -> Processor | None:
    """None if this computer's processor, with its `own_features`, could not run such code."""
    if (platform.system(), platform.machine()) == ("Darwin", "arm64"):
        return Processor("apple-m1", "")
    if all(map(own_features.get, _X86_FEATURES)):
        return Processor("x86-64-v3", ",".join(f"+{feature}" for feature in _X86_FEATURES))
    return None
