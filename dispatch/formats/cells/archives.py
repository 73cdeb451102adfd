"""Open a zip file, unless it would unpack to too much."""

import io
import zipfile
import zlib

from dispatch.formats.cells.limits import too_large
from dispatch.model.errors import InputError, Problem

ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, OSError, ValueError)


def open_zip(data: bytes, file: str, limit: int) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except ZIP_ERRORS:
        raise InputError(Problem("the file is damaged or cut short", file)) from None
    # zipfile never reads past the size that a member declares.
    if (size := sum(member.file_size for member in archive.infolist())) > limit:
        raise too_large(file, "unpacked, it is", size, limit)
    return archive
