import errno

import numba
import pytest
from numba.core import caching

from core.numerics import compiler, processor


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


@pytest.fixture
def shipped(cache, tmp_path, monkeypatch):
    """What a build compiled, moved to where an installer puts it."""
    assert not is_loaded_from_cache()
    monkeypatch.setattr(compiler, "_SHIPPED_FOLDER", cache.rename(tmp_path / "shipped"))
    return tmp_path / "shipped"


def test_shipped_kernels_spare_the_first_compilation(shipped, cache):
    assert is_loaded_from_cache()
    assert not list(cache.rglob("*.nbc"))


def test_shipped_kernels_for_another_processor_are_not_used(shipped, monkeypatch):
    monkeypatch.setattr(numba.config, "CPU_NAME", "generic")
    assert not is_loaded_from_cache()


def test_shipped_kernels_from_other_sources_are_not_used(shipped, monkeypatch, tmp_path):
    monkeypatch.setattr(compiler, "_CACHE_FOLDER", tmp_path / "kernels-of-other-sources")
    assert not is_loaded_from_cache()


def test_a_damaged_shipped_kernel_is_compiled_once_into_the_users_cache(shipped):
    [file] = shipped.rglob("*.nbc")
    file.write_bytes(file.read_bytes()[:200] + bytes(100) + file.read_bytes()[300:])
    assert [is_loaded_from_cache(), is_loaded_from_cache()] == [False, True]


def test_a_processor_that_lacks_any_feature_has_no_baseline(monkeypatch):
    monkeypatch.setattr("platform.system", lambda: "Windows")
    features = dict.fromkeys(processor._X86_FEATURES, True)
    assert processor.baseline(features).name == "x86-64-v3"
    assert not any(processor.baseline(features | {name: False}) for name in features)
    assert processor.baseline({}) is None
