"""The bytes of a zip's member or of a .gz file, a block at a time."""

import gzip
import struct
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

import inflate64

_BLOCK_BYTES = 2**20
_DEFLATE64 = 9  # What Windows uses for large files.
_DEFLATE64_BLOCK_BYTES = 2**13  # It can unpack to 30,000 times its size.
_LOCAL_HEADER = struct.Struct("<4s22xHH")


def gzip_blocks(path: Path) -> Iterator[bytes]:
    """The content of a .gz file."""
    with gzip.open(path) as file:
        yield from iter(lambda: file.read(_BLOCK_BYTES), b"")


def member_blocks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """A member's content, never past its declared size. Raises RuntimeError if it is locked."""
    if member.compress_type == _DEFLATE64 and not member.flag_bits & 1:
        yield from _deflate64_blocks(Path(str(archive.filename)), member)
    elif member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        with archive.open(member) as file:
            yield from iter(lambda: file.read(_BLOCK_BYTES), b"")
    else:
        raise NotImplementedError  # Python cannot bound the memory of the others.


def _deflate64_blocks(path: Path, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """stream-unzip would need none of this, but unpacks about ninety times more slowly."""
    inflater, left, size, checksum = inflate64.Inflater(), member.compress_size, 0, 0
    with path.open("rb") as file:
        file.seek(member.header_offset)
        header = file.read(_LOCAL_HEADER.size).ljust(_LOCAL_HEADER.size)
        mark, name_length, extra_length = _LOCAL_HEADER.unpack(header)
        file.seek(name_length + extra_length, 1)
        while mark == b"PK\x03\x04" and (packed := file.read(min(left, _DEFLATE64_BLOCK_BYTES))):
            block = inflater.inflate(packed)
            left, size, checksum = (
                left - len(packed),
                size + len(block),
                zlib.crc32(block, checksum),
            )
            if size > member.file_size:
                break
            yield block
    if (size, checksum) != (member.file_size, member.CRC):
        raise zipfile.BadZipFile(f"{member.filename} does not match its checksum")
