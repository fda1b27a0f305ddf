"""A user's file as bytes: unpacked, within the size limits, and in UTF-8 with plain line ends if it is text."""

import codecs
import functools
import gzip
import io
import re
import zipfile
import zlib
from dataclasses import dataclass, replace
from pathlib import Path

import pyarrow as pa

from floodfreq.errors import InputError
from floodfreq.option_names import option

# A century of 5-minute values is about 0.3 GB of text.
MAX_FILE_BYTES = 2_000_000_000
MAX_UNPACKED_BYTES = 2_000_000_000
MAX_ROWS = 50_000_000
# Parquet and xlsx pack repeated or empty cells into almost nothing, so their size in bytes says little.
MAX_CELLS = 200_000_000
_HEAD_BYTES = 2_000_000
HEAD_LINES = 400
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp1250")
_OTHER_CODE_PAGES = ("cp1251", "cp1253", "gb18030", "cp932", "cp949")
_LIKELY_SYMBOLS = set("²³°µ–—·©‘’“”\xa0")


@dataclass(frozen=True)
class TableInMemory:
    """Data that a program hands over. `name` stands for a file's in messages, and names a station that has none."""

    name: str
    columns: pa.Table


# Where an input comes from.
Origin = Path | TableInMemory


def name_of(origin: Origin) -> str:
    return origin.name if isinstance(origin, TableInMemory) else str(origin)


@dataclass(frozen=True)
class Source:
    """`kind` is text, xlsx, xls, parquet, netcdf or memory. The last has `columns` and no `data`.

    `guessed_encoding` is set where the file did not show its own.
    """

    path: Path
    kind: str
    data: bytes
    guessed_encoding: str | None = None
    lines_before: int = 0
    columns: pa.Table | None = None

    def part(self, start: int, stop: int) -> "Source":
        """These bytes of a text file, which keep their line numbers."""
        before = self.lines_before + self.data.count(b"\n", 0, start)
        return replace(self, data=self.data[start:stop], lines_before=before)

    def check_size(self, rows: int, columns: int) -> None:
        if rows > MAX_ROWS or rows * columns > MAX_CELLS:
            raise too_large(self.path, f"the table exceeds the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")

    @property
    def stem(self) -> str:
        name = Path(re.sub(r"\.gz$", "", self.path.name, flags=re.IGNORECASE))
        # In a name such as 2.10 the dot is part of the station's number.
        return name.name if re.fullmatch(r"\d+\.\d+", name.name) else name.stem

    @functools.cached_property
    def head(self) -> list[str]:
        """The first lines of a text file."""
        return self.lines(0, HEAD_LINES)

    def lines(self, first: int, stop: int) -> list[str]:
        """These lines of a text file, counted from 0; fewer if they are very long."""
        if self.kind != "text" or stop <= first:
            return []
        start = 0
        for _ in range(first):
            start = self.data.find(b"\n", start) + 1 or len(self.data)
        end = start + _HEAD_BYTES + 200 * (stop - first)
        lines = self.data[start:end].split(b"\n", stop - first)
        if len(lines) > 1 and (len(lines) > stop - first or len(self.data) > end):
            lines.pop()
        return [line.decode(errors="replace") for line in lines]

    def error(self, problem: str, line: int | None = None) -> InputError:
        place = "" if line is None else f", {'line' if self.kind == 'text' else 'row'} {line}"
        return InputError(f"{self.path}{place}: {problem}")


def load_source(path: Origin, encoding: str | None = None) -> Source:
    if isinstance(path, TableInMemory):
        return Source(Path(path.name), "memory", b"", columns=path.columns)
    data = _read_bytes(path)
    if data.startswith(b"\x1f\x8b"):
        data = _gunzip(path, data)
    if data.startswith(b"PAR1") and b"\0" in data:
        return Source(path, "parquet", data)
    if data.startswith(b"PK\x03\x04"):
        _check_workbook(path, data)
        return Source(path, "xlsx", data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return Source(path, "xls", data)
    if data.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n")):
        return Source(path, "netcdf", data)
    data, guessed = _to_utf8(path, data, encoding)
    while data.startswith(codecs.BOM_UTF8):
        data = data[3:]
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.rstrip(b"\x1a\0")
    if b"\0" in data:
        raise InputError(
            f"{path}: this is not a text, xlsx or Parquet file, nor xls or netCDF. Export the data as CSV."
        )
    if not data or data.isspace():
        raise InputError(f"{path}: the file is empty. Export the data again.")
    return Source(path, "text", data, guessed)


def too_large(path: Path, what: str) -> InputError:
    return InputError(f"{path}: {what}. Split it into several files, by station or by period.")


def _read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            raise too_large(path, f"the file is larger than the limit of {MAX_FILE_BYTES / 1e9:g} GB")
        with path.open("rb") as stream:
            # A pipe has no size to check beforehand.
            return stream.read() if path.is_file() else _read_limited(path, stream)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError(f"{path}: this is a folder. Name a file in it.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check its permissions.") from None


def _read_limited(path: Path, stream: io.BufferedIOBase) -> bytes:
    blocks, size = [], 0
    while block := stream.read(1 << 24):
        blocks.append(block)
        size += len(block)
        check_unpacked_size(path, size)
    return b"".join(blocks)


def check_unpacked_size(path: Path, size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise too_large(path, f"unpacked, the file exceeds the limit of {MAX_UNPACKED_BYTES / 1e9:g} GB")


def _gunzip(path: Path, data: bytes) -> bytes:
    try:
        # A first pass that keeps nothing, so that a file beyond the limit never fills the memory.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            check_unpacked_size(path, stream.seek(MAX_UNPACKED_BYTES + 1))
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip data are damaged ({error}). Fetch the file again.") from None


def _check_workbook(path: Path, data: bytes) -> None:
    try:
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(f"{path}: the workbook or archive is damaged. Save or fetch it again.") from None
    if not any(member.filename.startswith("xl/") for member in members):
        raise InputError(f"{path}: this is a zip archive but no xlsx workbook. Unpack it, or save it as CSV.")
    check_unpacked_size(path, sum(member.file_size for member in members))


def _to_utf8(path: Path, data: bytes, encoding: str | None) -> tuple[bytes, str | None]:
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    start = data[:200]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if marked is None and abs(odd - even) > len(start) / 3:
        marked = "utf-16-le" if odd > even else "utf-16-be"
    if marked is None and b"\0" in data.rstrip(b"\0"):
        return data, None  # no text at all
    if marked is None and (data.isascii() or _is_utf8(data)):
        return data, None
    if marked is None and encoding is None and (repaired := _damaged_utf8(data)):
        return repaired, None
    chosen = marked or encoding or _guess_code_page(data)
    try:
        return data.removeprefix(codecs.BOM_UTF8).decode(chosen).encode(), None if marked or encoding else chosen
    except (UnicodeError, LookupError):
        raise InputError(
            f"{path}: the text is not valid {chosen}. Save it as UTF-8, or name its encoding with {option('encoding')}."
        ) from None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _damaged_utf8(data: bytes) -> bytes | None:
    """UTF-8 with a few stray bytes, these replaced. Text in a code page is almost never valid in parts."""
    text = data.decode(errors="replace")
    strays = text.count("\ufffd")
    valid = len(text) - len(text.encode("ascii", errors="ignore")) - strays
    return text.encode() if valid >= strays and strays <= 3 else None


def _guess_code_page(data: bytes) -> str:
    # Statistical detection needs running text, and errs on a few accented names among numbers.
    words = b" ".join(dict.fromkeys(re.findall(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff]*", data[:_HEAD_BYTES])))
    if not re.search(rb"[\x80-\xff]{4}", words):
        accents = bytes(set(words) - set(range(128)))
        for name in WESTERN_CODE_PAGES:
            if all(c.isalpha() or c in _LIKELY_SYMBOLS for c in accents.decode(name, errors="replace")):
                return name
    elif not re.search(rb"[\x80-\xbf]", words.translate(None, b"\xa8\xb2\xb3\xb8")):
        return "cp1251"  # its letters are exactly the last 64 bytes
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=[*_OTHER_CODE_PAGES, *WESTERN_CODE_PAGES]).best()
    return best.encoding if best else "latin-1"
