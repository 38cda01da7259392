"""libwinppd behind the requests that the host answers."""

import ctypes
import os
from collections.abc import Sequence
from pathlib import Path

from .protocol import Answer, Request

ATTRIBUTE_ARGUMENTS = {"global": 1, "feature": 2, "option": 3}
LIST_CALLS = {
    "features": "winppd_enum_features",
    "options": "winppd_enum_options",
    "why": "winppd_why_constrained",
    "constrained": "winppd_enum_constrained_options",
}


def multi_sz(words: Sequence[bytes]) -> bytes:
    return b"".join(word + b"\0" for word in words) + b"\0"


class Library:
    """It has no dialogs, so cancelling one means starting again and repeating what was applied."""

    def __init__(self, path: Path) -> None:
        self._c = ctypes.CDLL(str(path))
        self._buffer = ctypes.create_string_buffer(1 << 22)
        self._handle = ctypes.c_void_p()
        self._path = b""
        self._applied: list[Request] = []
        self._pending: list[Request] = []
        self._is_stale = False

    def open(self, ppd: Path) -> bool:
        self._path, self._applied, self._pending = os.fsencode(ppd), [], []
        return self._start()

    def close(self) -> None:
        self._c.winppd_close(self._handle)
        self._handle = ctypes.c_void_p()

    def _start(self) -> bool:
        self.close()
        self._is_stale = False
        if self._c.winppd_open(self._path, ctypes.byref(self._handle), None, 0) != 0:
            return False
        for request in self._applied:
            self._call(*request)
        return True

    def ask(self, requests: Sequence[Request]) -> list[Answer]:
        return [self._answer(request) for request in requests]

    def _answer(self, request: Request) -> Answer:
        verb = request[0]
        if verb == "dialog":
            if self._is_stale:
                self._start()
        elif verb == "apply":
            self._applied, self._pending = self._applied + self._pending, []
        elif verb == "cancel":
            self._is_stale, self._pending = bool(self._pending), []
        elif verb == "reset":
            self._is_stale, self._applied = self._is_stale or bool(self._applied), []
        else:
            if verb == "set":
                self._pending.append(request)
            return self._call(*request)
        return (0, 0, b"")

    def _call(self, verb: str, *arguments: str) -> Answer:
        words = [word.encode("latin-1") for word in arguments]
        kind, needed = ctypes.c_uint32(), ctypes.c_uint32()
        out = (self._buffer, len(self._buffer), ctypes.byref(needed))
        if verb == "set":
            flag, listed = 1 if words[0] == b"resolve" else 2, multi_sz(words[1:])
            result = self._c.winppd_set_options(self._handle, flag, listed, len(listed), ctypes.byref(kind))
        elif verb == "get":
            wanted = multi_sz(words) if words else None
            result = self._c.winppd_get_options(self._handle, 0, wanted, len(wanted or b""), *out)
        elif verb in ATTRIBUTE_ARGUMENTS:
            named = [*words, None][: ATTRIBUTE_ARGUMENTS[verb]]
            result = getattr(self._c, f"winppd_get_{verb}_attribute")(
                self._handle, 0, *named, ctypes.byref(kind), *out
            )
        else:
            result = getattr(self._c, LIST_CALLS[verb])(self._handle, 0, *words, *out)
        if result != 0:
            return (result & 0xFFFFFFFF, 0, b"")
        return (0, kind.value, ctypes.string_at(self._buffer, needed.value))
