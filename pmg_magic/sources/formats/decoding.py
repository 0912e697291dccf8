"""From a path to text: the size limit, and the encodings that people's files come in."""

from __future__ import annotations

import codecs
import os
import re
from pathlib import Path

from pmg_magic.base.errors import FormatError, OptionError, did_you_mean
from pmg_magic.base.limits import enforce
from pmg_magic.base.wording import shown

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([-\w]+)""")


def to_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise OptionError(f'Expected the name of a file, such as "graph.csv", not a {type(path).__name__}.')
    return Path(os.path.expanduser(os.fsdecode(path)))


def enforce_size(size: int, subject: str) -> None:
    enforce("file_megabytes", size / 10**6, f"{subject} has too many megabytes", "Take a smaller graph.")


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_file():
            enforce_size(path.stat().st_size, f"The file {shown(path.name)}")
            return path.read_bytes()
        if path.exists():
            raise FormatError(f"{shown(path)} is a folder or a device. Give the name of a file.")
        neighbours = (entry.name for entry in path.parent.iterdir()) if path.parent.is_dir() else ()
        mend = did_you_mean(path.name, neighbours) or f" It was sought in {shown(path.absolute().parent)}."
        raise FormatError(f"There is no file {shown(path.name)}.{mend}")
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise FormatError(
            f"The file {shown(path)} cannot be opened: {reason}. Check its name and rights."
        ) from None


def decode(content: bytes, encoding: str | None = None) -> tuple[str, tuple[str, ...]]:
    """The text, with \\n ending its lines, and a note if its encoding had to be assumed."""
    notes: tuple[str, ...] = ()
    encoding = encoding or _evident_encoding(content)
    if encoding is None:
        encoding = "cp1252"
        notes = ("The file is not UTF-8, and was read as Windows-1252. If names look wrong, pass encoding=.",)
    try:
        text = content.decode(encoding)
    except (LookupError, TypeError):
        raise OptionError(
            f'There is no encoding {shown(encoding)}. Give one such as "utf-8" or "cp1254".'
        ) from None
    except ValueError:
        raise FormatError(
            f"The file is not text in {encoding}. Save it as UTF-8, or pass encoding=."
        ) from None
    text = (
        text.lstrip("\ufeff")
        .rstrip("\x1a\0")
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )
    if "\0" in text:
        raise FormatError("The file is not text. Save the graph as CSV, .xlsx, GraphML or GML.")
    return text, notes


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[0:400:2], content[1:400:2]
    if 2 * odd.count(0) > len(odd) or 2 * even.count(0) > len(even):  # UTF-16 without its mark
        return "utf-16-le" if odd.count(0) > even.count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        if declared := _XML_ENCODING.match(content):
            return declared[1].decode()
        text = content.decode("utf-8", "replace")
        if len(text) - len(text.encode("ascii", "ignore")) <= 2 * text.count("\ufffd"):
            return None
        # In another encoding, one name could come out in two spellings.
        line = content.count(b"\n", 0, error.start) + 1
        raise FormatError(
            f"The file is UTF-8, except for a byte in line {line}. Type that line again, or pass encoding=."
        ) from None
    return "utf-8"
