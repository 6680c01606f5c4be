import errno
import os
import sys

import pytest

from core.errors import FileError
from core.files.atomic import write_atomically


def test_a_folder_without_rights_is_tried_once(tmp_path, monkeypatch):
    tries = []

    def refuse(path, *_, **__):
        tries.append(path)
        raise PermissionError(errno.EACCES, "Access is denied")

    with monkeypatch.context() as patch:
        patch.setattr(os, "open", refuse)
        # On Windows, tempfile would go on to two thousand million other names.
        patch.setattr("tempfile._os", type("os", (), vars(os) | {"name": "nt"}))
        patch.setattr("tempfile.TMP_MAX", 5)
        with pytest.raises(FileError, match="Access is denied"):
            write_atomically(tmp_path / "Anna.json", b"{}")
    assert len(tries) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="The folder sets the rights.")
def test_a_new_file_is_private_and_alone(tmp_path):
    write_atomically(tmp_path / "Anna.json", b"{}\n")
    [file] = tmp_path.iterdir()
    assert (file.read_bytes(), file.stat().st_mode & 0o777) == (b"{}\n", 0o600)
