"""What the adviser is told of files that the book left alone."""

from core.book.shelf import LeftAlone
from core.text.translation import tr, tr_count

_FILES_LISTED = 8


def after_erasure(left: LeftAlone) -> list[str]:
    files = tr(
        "These files were not deleted, and may still hold erased clients. The app cannot read "
        "them, did not put them there, or keeps them as the last copy of another book. Delete "
        "them yourself if you do not need them:\n{files}",
        files=_listed(left),
    )
    return [files] * bool(left.files) + [
        tr(
            "{folder} could not be reached, so its backups still hold erased clients. The app "
            "will offer to delete them when the folder is back.",
            folder=folder,
        )
        for folder in left.folders
    ]


def after_new_passphrase(left: LeftAlone) -> list[str]:
    files = tr(
        "These files were left as they were, with an earlier passphrase or with none. The app "
        "cannot read or rewrite them, or did not put them there. Delete them yourself if you do "
        "not need them:\n{files}",
        files=_listed(left),
    )
    return [files] * bool(left.files) + [
        tr(
            "{folder} could not be reached, so its backups keep the earlier passphrase, or have "
            "none. Do not throw that passphrase away yet.",
            folder=folder,
        )
        for folder in left.folders
    ]


def _listed(left: LeftAlone) -> str:
    lines = [str(path) for path in left.files[:_FILES_LISTED]]
    if unlisted := len(left.files) - len(lines):
        lines.append(tr_count("And {count} more file.", "And {count} more files.", unlisted))
    return "\n".join(lines)
