"""Writing files so that none is left half written, and none of the user's own is replaced.

Each export carries a mark with a checksum of the whole file. A paper that merely contains one of our
tables, or an export that was edited afterwards, is therefore the user's. A CSV file has no
place for a mark that its readers would skip, so its checksum is kept in a ledger.
"""

from __future__ import annotations

import codecs
import hashlib
import os
import re
import secrets
import shutil
import struct
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from pmg_magic.base.errors import ExportError

from . import ledger
from .data_formats import CSV_MARK

_BLANK_SUM = "0" * 12
MARK = f"Written by pmg_magic (checksum {_BLANK_SUM})."
_MARK = re.compile(rb"Written by pmg_magic \(checksum ([0-9a-f]{12})\)")
_PNG_HEAD = 33  # the signature and the IHDR chunk
_ENDS = 1024  # a mark is this near to the start or the end


def _checksum(content: bytes) -> bytes:
    """Version control may change line ends, and an editor the last one."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n").rstrip()).hexdigest()[: len(_BLANK_SUM)].encode()


def sealed(content: bytes) -> bytes:
    """`content`, with the checksum filled into its mark."""
    mark = MARK.encode()
    return content.replace(mark, mark.replace(_BLANK_SUM.encode(), _checksum(content)), 1)


def sealed_image(content: bytes, format: str) -> bytes:
    if format == "svg":
        declaration, _, rest = content.partition(b"\n")
        return sealed(declaration + f"\n<!-- {MARK} -->\n".encode() + rest)
    if format == "pdf":  # after the objects, whose offsets must not move
        body, keyword, rest = content.rpartition(b"startxref")
        return sealed(body + f"% {MARK}\n".encode() + keyword + rest)
    # A PNG chunk has a checksum of its own, so ours covers the picture without the chunk.
    chunk = b"tEXtComment\0" + MARK.encode().replace(_BLANK_SUM.encode(), _checksum(content))
    framed = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return content[:_PNG_HEAD] + framed + content[_PNG_HEAD:]


def _is_csv(path: Path) -> bool:
    return path.suffix.lower() == ".csv"


def _why_csv_is_not_ours(path: Path, replacement: bytes | None) -> str | None:
    """A file from another computer is in no ledger, but nothing is lost if its replacement says the same."""
    if replacement is None:
        return None
    checksum = _csv_checksum(path.read_bytes())
    if checksum == _csv_checksum(replacement) or ledger.holds(checksum):
        return None
    return "has been changed since pmg_magic wrote it, or comes from another computer or version"


def _csv_checksum(content: bytes) -> bytes:
    return _checksum(content.removeprefix(codecs.BOM_UTF8))


def _why_not_ours(path: Path, is_csv: bool, replacement: bytes | None) -> str | None:
    with path.open("rb") as file:
        start = file.read(_ENDS)
        file.seek(max(0, path.stat().st_size - _ENDS))
        end = file.read()
    if not start:
        return None
    if is_csv and start.removeprefix(codecs.BOM_UTF8).lstrip(b'"').startswith(CSV_MARK.encode()):
        return _why_csv_is_not_ours(path, replacement)
    if not (_MARK.search(start) or _MARK.search(end)):
        return "was not written by pmg_magic"
    content = path.read_bytes()
    found = _MARK.search(content)
    assert found is not None
    if content.startswith(b"\x89PNG"):
        blank = content[:_PNG_HEAD] + content[found.end() + len(".") + 4 :]
    else:
        blank = content[: found.start(1)] + _BLANK_SUM.encode() + content[found.end(1) :]
    return None if _checksum(blank) == found[1] else "has been changed since pmg_magic wrote it"


def check_writable(path: Path, force: bool, replacement: bytes | None = None) -> None:
    """Refuse a place that must not be written. An edited CSV is found out only given its `replacement`."""
    try:
        real = path.resolve()
        if not real.parent.is_dir():
            raise ExportError(f"There is no folder {path.parent}. Create it, or export to another one.")
        if real.exists() and not real.is_file():
            raise ExportError(f"{path} is a folder or a device. Give a file's name.")
        if not os.access(real.parent, os.W_OK) or (real.exists() and not os.access(real, os.W_OK)):
            raise ExportError(f"There is no permission to write {path}. Export to another place.")
        if real.exists() and not force and (reason := _why_not_ours(real, _is_csv(path), replacement)):
            raise ExportError(
                f"{path} {reason}, so it is left as it is. Choose another name, or add --force "
                "(force=True in Python) to replace it."
            )
    except (OSError, ValueError, RuntimeError) as error:
        raise _unwritable(path, error) from None


def _unwritable(path: Path, error: Exception) -> ExportError:
    reason = getattr(error, "strerror", None) or error
    mend = "Choose another name or place."
    if isinstance(error, PermissionError):  # which is how Windows says that a file is open
        mend = "If another program has it open, close it there. Or choose another name."
    return ExportError(f"{path} cannot be written: {reason}. {mend}")


def write_all(contents: Mapping[Path, bytes]) -> None:
    """Every file is written beside its place first, and if one cannot take its place, all are put back."""
    drafts = {path: _beside(path) for path in contents}
    backups: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            with _blaming(path):
                _write_draft(drafts[path], content)
                if path.exists():
                    shutil.copymode(path, drafts[path])
                    backups[path] = _beside(path)
                    shutil.copy2(path, backups[path])
        _put_in_place(drafts, backups)
    finally:
        for spare in (*drafts.values(), *backups.values()):
            with suppress(OSError):
                spare.unlink()
    for path, content in contents.items():
        if _is_csv(path):
            ledger.add(_csv_checksum(content))


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise _unwritable(path, error) from None


def _beside(path: Path) -> Path:
    return path.resolve().with_name(f".pmg-{secrets.token_hex(6)}.tmp")


def _write_draft(draft: Path, content: bytes) -> None:
    with draft.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _put_in_place(drafts: Mapping[Path, Path], backups: dict[Path, Path]) -> None:
    try:
        for path, draft in drafts.items():
            with _blaming(path):
                draft.replace(path.resolve())
    except BaseException as error:  # an interrupt too
        replaced = [path for path, draft in drafts.items() if not draft.exists()]
        # A backup leaves `backups` here, so that it is not deleted if it cannot be put back.
        trouble = "".join(_put_back(path, backups.pop(path, None)) for path in replaced)
        if trouble:
            raise ExportError(f"{error}{trouble}".strip()) from None
        raise


def _put_back(path: Path, backup: Path | None) -> str:
    """Undo the writing of `path`. If that fails, return a sentence that says so, with a leading space."""
    try:
        if backup:
            backup.replace(path.resolve())
        else:
            path.resolve().unlink(missing_ok=True)
    except OSError:
        earlier = f" Its earlier content is in {backup}." if backup else ""
        return f" {path} was already written, and that could not be undone.{earlier}"
    return ""
