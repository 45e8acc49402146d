# mypy: disable-error-code="import-not-found, misc"
"""Serves one Calc on a named pipe, passes its calls to the worker, and ends when that Calc does.

    python relay.py PIPE

It is a process apart. The Python inside LibreOffice on Linux takes its library from the first python3 on
PATH, so it fails, and can take LibreOffice down with it, wherever a virtual environment is active.
"""

from __future__ import annotations

import contextlib
import json
import os
import struct
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.bridge import XInstanceProvider
from com.sun.star.lang import XEventListener
from com.sun.star.sheet import XFunctionAccess

_HERE = Path(__file__).parent
_CONNECT_SECONDS = 60
_NAME_ERROR = 525
# After a Python that would not start, a sheet's other cells fail at once instead of each trying again.
_REST_SECONDS = 10


class _Worker:
    """pumpxl's own Python. It ends when its input closes, so it cannot outlive the relay."""

    def __init__(self) -> None:
        self._process: Any = None
        self._rest_until = 0.0

    def ask(self, request: bytes) -> Any:
        """A worker that has died is started again, and asked once more."""
        for _ in range(2):
            if self._process is None and not self._start():
                break
            with contextlib.suppress(OSError, ValueError):
                self._process.stdin.write(request)
                self._process.stdin.flush()
                return json.loads(self._process.stdout.readline())
            self._stop()
        return {"error": _NAME_ERROR}

    def _start(self) -> bool:
        if time.monotonic() < self._rest_until:
            return False
        command = json.loads((_HERE / "worker.json").read_text(encoding="ascii"))
        with contextlib.suppress(OSError):
            self._process = subprocess.Popen(
                command,
                cwd=Path(command[0]).parent,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
            # Whatever comes first was printed by something else that this Python loads as it starts.
            if any(line.endswith(b"ready\n") for line in self._process.stdout):
                return True
            self._stop()
        self._rest_until = time.monotonic() + _REST_SECONDS
        return False

    def _stop(self) -> None:
        process, self._process = self._process, None
        with contextlib.suppress(OSError), process:
            process.kill()


def _sent(value: Any, depth: int = 0) -> Any:
    """Calc holds an error as a NaN with its number in the low bits. Basic puts a cell's in an array of its own."""
    if isinstance(value, tuple):
        return [_sent(each, depth + 1) for each in value] if depth < 2 else {"error": value[0]}
    if value != value:
        return {"error": struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF}
    return value


def _received(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_received, value))
    if isinstance(value, dict):
        return struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | value["error"]))[0]
    return value


class _Relay(unohelper.Base, XFunctionAccess, XInstanceProvider, XEventListener):
    def __init__(self) -> None:
        self._worker = _Worker()

    def getInstance(self, name: str) -> _Relay:
        return self

    def callFunction(self, name: str, arguments: Any) -> Any:
        request = json.dumps([name, [_sent(each) for each in arguments]])
        return _received(self._worker.ask(request.encode("ascii") + b"\n"))

    def disposing(self, event: Any) -> None:
        os._exit(0)


def main(pipe: str) -> None:
    os.umask(0o077)  # the pipe is for this user alone
    services = uno.getComponentContext().ServiceManager
    unwanted = threading.Timer(_CONNECT_SECONDS, os._exit, [1])
    unwanted.daemon = True
    unwanted.start()
    acceptor = services.createInstance("com.sun.star.connection.Acceptor")
    connection = acceptor.accept(f"pipe,name={pipe}")
    unwanted.cancel()
    acceptor.stopAccepting()
    relay = _Relay()
    bridge = services.createInstance("com.sun.star.bridge.BridgeFactory").createBridge("", "urp", connection, relay)
    bridge.addEventListener(relay)
    threading.Event().wait()


if __name__ == "__main__":
    main(sys.argv[1])
