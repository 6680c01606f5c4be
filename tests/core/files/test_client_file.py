import json
import os

import pytest

from core.errors import FileError
from core.files import client_file
from core.files.names import UniqueNames, file_stem
from core.household.client import Client
from tests.support import random_client


@pytest.mark.parametrize("seed", range(5))
def test_a_saved_client_opens_whole(tmp_path, seed):
    client = Client.read(random_client(seed) | {"name": "Łukasz <b>", "notes": "a\n\tb"})
    client_file.write_client(tmp_path / "client.json", client)
    assert client_file.read_client(tmp_path / "client.json") == (client, [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_any_usual_encoding_reads_the_same(tmp_path, encoding):
    path = tmp_path / "client.json"
    path.write_text('{"name": "Niccolò", "age": 52}', encoding)
    client, notes = client_file.read_client(path)
    assert (client.name, client.age) == ("Niccolò", 52)
    assert bool(notes) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "Is empty"),
        (b'{"age": 4', "line 1"),
        ('{"name": "Éléa'.encode() + b'\xff"}', "does not fit the file's encoding"),
        (b"[1]", "one JSON object"),
        (b'{"age": 40, "age": 50}', "twice"),
        (b'{"age": ' + b"9" * 5000 + b"}", "age: Must be between"),
        (b'{"format_version": 4, "future": 1}', "newer version"),
        (b"[" * 100_000, "nested too deeply"),
        (b" " * 3_000_000, "limit of 2 MB"),
    ],
    ids=range(9),
)
def test_a_damaged_file_is_refused_and_left_alone(tmp_path, content, words):
    path = tmp_path / "client.json"
    path.write_bytes(content)
    with pytest.raises(FileError, match=words):
        client_file.read_client(path)
    assert path.read_bytes() == content


def test_a_failed_save_leaves_the_earlier_file_intact(tmp_path, monkeypatch):
    path = tmp_path / "client.json"
    client_file.write_client(path, Client(age=50))

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(FileError, match="No space left"):
        client_file.write_client(path, Client(age=51))
    assert json.loads(path.read_text())["age"] == 50
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("../../x", "x"),
        ("A/B: C?", "A B C"),
        ("nul", "_nul"),
        ("...", "Client"),
        ("é" * 99, "é" * 60),
    ],
)
def test_any_name_gives_a_safe_file_name(name, stem):
    assert file_stem(name) == stem


def test_equal_names_get_different_files():
    names = UniqueNames(["Rossi.pdf"])
    assert [names.claim(name, ".pdf") for name in ("ROSSI", "Rossi")] == [
        "ROSSI (2).pdf",
        "Rossi (3).pdf",
    ]
