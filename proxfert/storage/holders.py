"""Windows lets no file be replaced while another program has it open, even to read."""

import ctypes
import sys
import time
from pathlib import Path

_READ, _SHARE_NOTHING, _OPEN_EXISTING, _SHARING_VIOLATION = 0x80000000, 0, 3, 32


def is_held(path: Path) -> bool:
    """Whether another program keeps the file from being replaced. Elsewhere than on Windows, none can."""
    if sys.platform == "win32":
        from ctypes import wintypes

        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateFileW.restype = wintypes.HANDLE
        arguments = (wintypes.DWORD(_READ), _SHARE_NOTHING, None, _OPEN_EXISTING, 0, None)
        handle = wintypes.HANDLE(kernel.CreateFileW(str(path), *arguments))
        if handle.value == wintypes.HANDLE(-1).value:
            return ctypes.get_last_error() == _SHARING_VIOLATION
        kernel.CloseHandle(handle)
    return False


def is_freed_within(path: Path, seconds: float) -> bool:
    """Wait for the file to be closed. A virus scanner holds one for a moment."""
    deadline = time.monotonic() + seconds
    while is_held(path):
        if time.monotonic() > deadline:
            return False
        time.sleep(0.2)
    return True
