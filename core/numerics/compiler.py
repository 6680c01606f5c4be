"""How numba kernels are compiled, cached and spread over threads.

Kernels live in files named `*kernels.py` and take only arrays and numbers. None uses numba's
own `parallel=True`, which aborts the process when two threads call it on some systems.
"""

import hashlib
import os
import pickle
import re
import threading
import zlib
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

import llvmlite.binding
import numba
import platformdirs
from numba.core import caching, event

import resources
from core import __version__
from core.numerics.processor import baseline
from core.numerics.progress import compilations, compiling

_Parameters = ParamSpec("_Parameters")
_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_CACHE_FORMAT = 3


def cache_folder() -> Path:
    """A folder for this very version of the kernels.

    numba does not notice that a kernel in another file has changed, and would run stale code.
    """
    digest = hashlib.sha256(f"{_CACHE_FORMAT} {__version__} {numba.__version__}".encode())
    for source in sorted(Path(__file__).parents[1].rglob("*kernels.py")):
        digest.update(source.read_bytes())
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    base = Path(chosen) if chosen else platformdirs.user_cache_path("pension-desk", False)
    return base / f"kernels-{digest.hexdigest()[:16]}"


def aim_at_baseline() -> bool:
    """Before any kernel is made, and only if this processor can do all that the baseline can."""
    own: dict[str, bool] = {}
    with suppress(RuntimeError):
        own = llvmlite.binding.get_host_cpu_features()
    if processor := baseline(own):
        numba.config.CPU_NAME, numba.config.CPU_FEATURES = processor
    return bool(processor)


class CacheLocator(caching.InTreeCacheLocator):
    """numba's own would tie a frozen app's kernels to one of its two programs, and to its place."""

    def __init__(self, function: Callable[..., object], source: str) -> None:
        super().__init__(function, source)
        self._module = function.__module__

    def get_cache_path(self) -> str:
        return str(_CACHE_FOLDER / self._module)

    def get_source_stamp(self) -> str:
        return _CACHE_FOLDER.name

    def ensure_cache_path(self) -> None:
        """numba's own tries a temporary file, which can take hours to fail on Windows."""
        with suppress(OSError):
            Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)


class _CheckedFiles(caching.IndexDataCacheFile):
    """Machine code with a hole in it still loads, and then crashes or miscalculates."""

    def save(self, key: object, data: object) -> None:
        content = self._dump(data)
        super().save(key, (key, zlib.crc32(content), content))

    def load(self, key: object) -> Any:
        if (stored := super().load(key)) is None:
            return None
        stored_key, checksum, content = stored
        is_whole = stored_key == key and checksum == zlib.crc32(content)
        return pickle.loads(content) if is_whole else None


class _ExpendableCache(caching.FunctionCache):
    """A cache that is damaged, or cannot be written, costs only the time to compile."""

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        shipped = str(_SHIPPED_FOLDER / function.__module__)
        self._cache_file, self._shipped_file = (
            _CheckedFiles(folder, self._impl.filename_base, _CACHE_FOLDER.name)
            for folder in (self.cache_path, shipped)
        )

    def _index_key(self, signature: object, generator: object) -> object:
        """It names the processor, so code for another is never found; but not macOS's version."""
        types, (system, *processor), code = super()._index_key(signature, generator)
        return types, (re.sub(r"(?<=darwin).*", "", system), *processor), code

    def load_overload(self, signature: object, context: Any) -> Any:
        with suppress(Exception):  # As below.
            if stored := self._shipped_file.load(self._index_key(signature, context.codegen())):
                context.refresh()
                return self._impl.rebuild(context, stored)
        try:
            return super().load_overload(signature, context)
        except Exception:  # Unpickling damaged bytes can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(Exception):  # Saving reads the index too.
            super().save_overload(signature, compiled)


class _CompilationWatch(event.Listener):
    """Compilations nest, and numba runs only one outermost at a time."""

    depth = 0

    def on_start(self, started: event.Event) -> None:
        if not self.depth:
            compilations.append(started.data["dispatcher"].py_func.__name__)
        self.depth += 1
        compiling.set()

    def on_end(self, _: object) -> None:
        self.depth -= 1
        if not self.depth:
            compiling.clear()


event.register("numba:compile", _CompilationWatch())
_CACHE_FOLDER = cache_folder()
_SHIPPED_FOLDER = resources.FOLDER / "kernels" / _CACHE_FOLDER.name
"""An installed copy has one. Kernels from other sources would be under another name."""
if _SHIPPED_FOLDER.is_dir():
    aim_at_baseline()
_pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8), thread_name_prefix="kernel")


def kernel(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Compile on first use, keep the result on disk, and run without the GIL."""
    return _compiled(function)


def vector_kernel(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """One whose sums may be reordered and fused with products, which changes their rounding."""
    return _compiled(function, fastmath={"reassoc", "nsz", "contract"})


def _compiled(function: Callable[..., Any], **options: Any) -> Any:
    # numba reads the setting here, once; other users of numba keep their own.
    setting = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{CacheLocator.__name__}"
    try:
        options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
        compiled = numba.njit(**options)(function)
        compiled._cache = _ExpendableCache(function)
        return compiled
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = setting


def in_threads(work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
    """`work` on each item, in order. Work that is already on one of the threads stays there."""
    items = list(items)
    spreads = len(items) > 1 and not threading.current_thread().name.startswith("kernel")
    return list((_pool.map if spreads else map)(work, items))


def pieces(count: int, size: int) -> list[slice]:
    """Slices of a fixed size, so that no result depends on the number of threads."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
