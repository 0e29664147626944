"""Output files, written whole or not at all."""

import os
import shutil
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from .._model import InvalidInput

FilePath: TypeAlias = str | os.PathLike[str]

_RETRY_SECONDS = (0.01, 0.03, 0.1, 0.3, 0.6)


class InUse(InvalidInput):
    """A file could not be replaced, as on Windows while another program has it open."""


def format_of(path: FilePath, formats: Collection[str], what: str) -> str:
    """Return the one of `formats` that the name ends in."""
    ending = _checked(path).suffix.lower().removeprefix(".")
    if ending not in formats:
        endings = ", ".join(f".{name}" for name in formats)
        raise InvalidInput(f"cannot write {what} to {path}: the name must end in one of {endings}")
    return ending


def picture_format(path: FilePath) -> str:
    return format_of(path, ("svg", "png", "pdf"), "a picture")


def check_writable(path: FilePath) -> None:
    """Fail now if `write_whole` would fail later, as far as that can be known."""
    with _draft(path) as (draft, _):
        draft.touch()


def write_whole(path: FilePath, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves what was there before."""
    with _draft(path) as (draft, target):
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        _replace(draft, target, path)


def _replace(draft: Path, target: Path, path: FilePath) -> None:
    """Virus scanners and indexers open every new file, but only for a moment."""
    for pause in (0, *_RETRY_SECONDS):
        time.sleep(pause)
        try:
            draft.replace(target)
            return
        except PermissionError as error:
            cause = error.strerror
    raise InUse(f"cannot write {path}: {cause}; does another program have it open?")


@contextmanager
def _draft(path: FilePath) -> Iterator[tuple[Path, Path]]:
    """Yield an unused name beside the target, and the target with links followed."""
    target = Path(os.path.realpath(_checked(path)))
    draft = target.with_name(f".metricdim-{os.urandom(8).hex()}.tmp")
    try:
        if not target.parent.is_dir():
            raise InvalidInput(f"cannot write {path}: there is no folder {target.parent}")
        if target.exists() and not target.is_file():
            raise InvalidInput(f"cannot write {path}: it exists and is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise InvalidInput(f"cannot write {path}: it is read-only")
        try:
            yield draft, target
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InvalidInput(f"cannot write {path}: {error.strerror or error}") from error


def _checked(path: FilePath) -> Path:
    if not isinstance(path, str | os.PathLike) or not Path(path).name or "\0" in str(path):
        raise InvalidInput(f"path must be the name of a file, not {path!r}")
    return Path(os.path.expanduser(path))
