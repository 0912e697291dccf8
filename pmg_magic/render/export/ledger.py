"""The checksums of the CSV files that this user has exported, a line each, in the user's state folder.

Losing the ledger loses no work: an earlier export then needs `--force` once.
"""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from platformdirs import user_state_dir

_of_this_process: set[bytes] = set()  # for where the folder cannot be written


def _path() -> Path:
    return Path(user_state_dir("pmg_magic", appauthor=False)) / "csv-checksums"


def holds(checksum: bytes) -> bool:
    with suppress(OSError):
        return checksum in _of_this_process or checksum in _path().read_bytes().split()
    return False


def add(checksum: bytes) -> None:
    if holds(checksum):
        return
    _of_this_process.add(checksum)
    with suppress(OSError):
        _path().parent.mkdir(parents=True, exist_ok=True)
        with _path().open("ab") as file:
            file.write(checksum + b"\n")
