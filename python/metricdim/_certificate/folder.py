"""A certificate's folder, written whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from .._model import InvalidInput
from .checker.claim import FORMULA, PROOF
from .statement import STATEMENT

FolderPath: TypeAlias = str | os.PathLike[str]


def checked(folder: FolderPath) -> Path:
    if not isinstance(folder, str | os.PathLike) or not str(folder) or "\0" in str(folder):
        raise InvalidInput(f"a certificate needs the name of a folder, not {folder!r}")
    return Path(os.path.realpath(os.path.expanduser(folder)))


@contextmanager
def drafted(folder: FolderPath) -> Iterator[Path]:
    """Yield an empty folder, which takes the place of `folder` if anything is put into it."""
    target = checked(folder)
    draft, old = (target.parent / f".metricdim-{os.urandom(8).hex()}.tmp" for _ in range(2))
    try:
        _check_replaceable(target)
        draft.mkdir()
        yield draft
        if any(draft.iterdir()):
            if _check_replaceable(target):
                target.rename(old)
            draft.rename(target)
    except OSError as error:
        why = error.strerror or error
        raise InvalidInput(f"cannot write a certificate to {folder}: {why}") from error
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        for leftover in (draft, old):
            shutil.rmtree(leftover, ignore_errors=True)


def _check_replaceable(target: Path) -> bool:
    """Say whether the folder exists. It may be empty, or hold an earlier certificate."""
    if not target.parent.is_dir():
        raise OSError(f"there is no folder {target.parent}")
    if not target.exists():
        return False
    if not target.is_dir():
        raise OSError("it exists and is not a folder")
    names = {file.name for file in target.iterdir()}
    if others := sorted(names - {STATEMENT, FORMULA, PROOF} if STATEMENT in names else names):
        raise OSError(f"it holds {others[0]!r}, which is not part of a certificate")
    if target == Path.cwd() or os.path.ismount(target):
        raise OSError("that folder cannot be replaced; name a new one inside it")
    return True


def write_text(path: Path, text: str) -> None:
    with path.open("xb") as file:
        file.write(text.encode())
        file.flush()
        os.fsync(file.fileno())
