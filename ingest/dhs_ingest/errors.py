"""Errors whose text is the whole message for the user: the file, the cause and the way out."""

import errno
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

DISK_FULL = "The disk is full, and nothing was changed. Free some space, and run this again."


class InputError(Exception):
    """Input that cannot be used."""


class OtherFileError(InputError):
    """A file of a kind that is not loaded: skipped among others, refused when given alone."""


class UsageError(InputError):
    """Arguments that do not go together."""


@contextmanager
def explained() -> Iterator[None]:
    """Turn a full disk, or a file that cannot be used, into an InputError."""
    try:
        yield
    except (BrokenPipeError, InputError):
        raise
    except Exception as error:
        if str(error) == "Query interrupted":  # DuckDB's word for Ctrl-C.
            raise KeyboardInterrupt from error
        if is_disk_full(str(error)):
            raise InputError(DISK_FULL) from error
        if isinstance(error, OSError):
            raise InputError(
                f"{error.filename or 'A file'} cannot be used ({error.strerror or error}). "
                "Check its path and permissions."
            ) from error
        raise


def damaged(name: str, cause: object) -> InputError:
    """The error for a file that its own format's reader cannot get through."""
    return InputError(f"{name} is damaged or cut short ({cause}). Download or save it again.")


def is_disk_full(message: str) -> bool:
    """Whether an error's text, from Python, DuckDB or dbt, tells of a lack of room."""
    return any(os.strerror(code) in message for code in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG))


def nearest(word: str, choices: Iterable[str]) -> str:
    """A sentence that points from a misspelt word to the right one."""
    names = sorted(choices)
    folded = {name.lower(): name for name in names}
    close = get_close_matches(str(word).lower(), folded, n=1, cutoff=0.5)
    return f"Did you mean '{folded[close[0]]}'?" if close else f"Choose from: {', '.join(names)}."


def for_terminal(message: str) -> str:
    """A message without the control characters that a label or a file's name may have brought in."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "\ufffd", message)
