import errno

import pytest
from numba.core import caching

from core.numerics import compiler


def double(number):
    return 2 * number


def is_loaded_from_cache():
    """As at a new start."""
    compiled = compiler.kernel(double)
    assert compiled(21) == 42
    return bool(compiled.stats.cache_hits)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(compiler, "_CACHE_FOLDER", tmp_path / "kernels")
    return tmp_path / "kernels"


@pytest.mark.parametrize("kind", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[: len(content) // 2],
        lambda content: content[:200] + bytes(100) + content[300:],
    ],
)
def test_a_damaged_cache_is_compiled_again_and_mended(cache, kind, damage):
    assert not is_loaded_from_cache()
    [file] = cache.rglob(kind)
    file.write_bytes(damage(file.read_bytes()))
    assert [is_loaded_from_cache(), is_loaded_from_cache()] == [False, True]


def test_kernels_run_without_room_for_a_cache(cache, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", full)
    assert [is_loaded_from_cache(), is_loaded_from_cache()] == [False, False]


def test_kernels_run_without_a_folder_for_a_cache(cache):
    cache.write_text("In the way")
    assert [is_loaded_from_cache(), is_loaded_from_cache()] == [False, False]
