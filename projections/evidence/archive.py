"""Reading a ZIP from anybody. Nothing is unpacked to disk, and nothing is read past the limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from incidents.errors import InvalidInput, TooLarge
from projections.evidence import layout

_CHUNK = 1 << 20
_MAX_INDEX_BYTES = 16 << 20
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    ValueError,
    OverflowError,
    RuntimeError,
    OSError,
)
_ENCRYPTED = 1


class _Bounded(io.FileIO):
    """`zipfile` reads the whole index in one call, however large the file says that it is."""

    def read(self, size: int | None = -1) -> bytes:
        if size is not None and size > _MAX_INDEX_BYTES:
            raise _too_large()
        return super().read(size)


class Archive:
    def __init__(self, opened: zipfile.ZipFile) -> None:
        self._zip = opened
        # Tools that pack a folder add an empty entry for each directory.
        entries = [
            entry for entry in opened.infolist() if entry.file_size or entry.filename[-1:] != "/"
        ]
        self.names = {entry.filename for entry in entries}
        sizes = [entry.file_size for entry in entries]
        if (
            len(entries) > layout.MAX_FILES
            or max(sizes, default=0) > layout.MAX_FILE_BYTES
            or sum(sizes) > layout.MAX_TOTAL_BYTES
            or sum(entry.compress_size for entry in entries) > 2 * layout.MAX_TOTAL_BYTES
        ):
            raise _too_large()
        if len(self.names) < len(entries):
            raise InvalidInput("ZIPの中に同じ名前のファイルがあります。")
        plain = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if any(e.flag_bits & _ENCRYPTED or e.compress_type not in plain for e in entries):
            raise InvalidInput("暗号化されたZIPと、Deflate以外で圧縮されたZIPは検証できません。")

    def read(self, name: str) -> bytes:
        """In pieces, so that an entry cannot unpack to more than the size that it declares."""
        with _damage_explained(name), self._zip.open(name) as entry:
            return b"".join(iter(lambda: entry.read(_CHUNK), b""))


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    if path.exists() and not path.is_file():
        raise InvalidInput(f"{path} はファイルではありません。")
    with _Bounded(path) as file:
        with _damage_explained(path.name):
            opened = zipfile.ZipFile(file)
        with opened:
            yield Archive(opened)


@contextmanager
def _damage_explained(name: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE:
        raise InvalidInput(f"{name[:120]!r} を読めません。ZIPでないか、壊れています。") from None


def _too_large() -> TooLarge:
    return TooLarge(
        f"ZIPが大きすぎます(上限{layout.MAX_FILES:,}ファイル、"
        f"1ファイル{layout.MAX_FILE_BYTES // 10**6}MB、合計{layout.MAX_TOTAL_BYTES // 10**9}GB)。"
    )
