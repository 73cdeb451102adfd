"""Write files and folders whole or not at all, and never over a user's own work."""

import hashlib
import io
import json
import os
import secrets
import shutil
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from dispatch.model.errors import InputError, Problem

RECEIPT = ".dispatch"
"""Lists what was written into a folder, so that it is replaced only while it holds nothing else."""

JOURNAL = ".dispatch-progress"
"""What an unfinished study has done so far."""

MARK = b"Written by dispatch"
"""In an exported file, as a comment that other programs drop when they save it."""

_LITTER = (JOURNAL, ".DS_Store", "Thumbs.db", "desktop.ini")


def write_file(path: Path, content: str | bytes) -> None:
    path = path.resolve()
    draft = _beside(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_encoded(content))
        if path.is_file():
            shutil.copymode(path, draft)
        draft.replace(path)
    except OSError as error:
        raise _cannot_write(path, error) from None
    finally:
        if draft.exists():
            draft.unlink()


def marked_zip(content: bytes) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(content), "a") as archive:
        archive.comment = MARK
    return buffer.getvalue()


def check_replaceable(path: Path, mark: bytes = MARK) -> None:
    """Refuse a file that lacks the `mark` of those that we write."""
    if path.is_file() and path.stat().st_size and mark not in path.read_bytes():
        help = "nothing was written; choose another name, or remove the file"
        raise InputError(Problem("this file exists, and dispatch did not write it", str(path), help=help))


def check_writable(folder: Path) -> None:
    """Refuse, before any long work, a folder that holds anything which we did not write as it stands."""
    if folder.exists() and not folder.is_dir():
        raise InputError(Problem("this is a file, and a folder is needed", str(folder)))
    try:
        written = dict(json.loads((folder / RECEIPT).read_bytes()))
    except (OSError, ValueError, TypeError):
        written = {}
    for path in folder.rglob("*"):
        name = path.relative_to(folder).as_posix()
        if (path.is_dir() and not path.is_symlink()) or (written and name == RECEIPT) or path.name in _LITTER:
            continue
        if name not in written or path.is_symlink() or written[name] != _digest(path):
            message = (
                f"the folder holds {name}, which {'has been changed' if name in written else 'dispatch did not write'}"
            )
            raise InputError(Problem(message, str(folder), help="nothing was written; choose another folder"))


def write_folder(folder: Path, files: Mapping[str, str | bytes | Iterator[str]]) -> None:
    """A file too long to hold in memory may be given piece by piece."""
    check_writable(folder)
    target = folder.resolve()
    if target in (Path.cwd(), *Path.cwd().parents):
        raise InputError(Problem("this is the folder that you are in", str(folder), help="name a new folder inside it"))
    draft, old = _beside(target), _beside(target)
    try:
        for name, content in files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            with (draft / name).open("wb") as file:
                file.writelines(map(_encoded, [content] if isinstance(content, str | bytes) else content))
        (draft / RECEIPT).write_bytes(json_text({name: _digest(draft / name) for name in files}).encode())
        if target.exists():
            target.rename(old)
        draft.rename(target)
    except OSError as error:
        raise _cannot_write(folder, error) from None
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        shutil.rmtree(draft, ignore_errors=True)
        shutil.rmtree(old, ignore_errors=True)


def json_text(content: object) -> str:
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"


def _beside(path: Path) -> Path:
    return path.parent / f".{path.name[:100]}.{secrets.token_hex(4)}.tmp"


def _encoded(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _cannot_write(path: Path, error: OSError) -> InputError:
    return InputError(Problem(f"cannot write here: {os.strerror(error.errno) if error.errno else error}", str(path)))
