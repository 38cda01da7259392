"""The requests and answers of host/main.cpp, in which both sides are asked."""

from collections.abc import Iterable, Sequence
from typing import Protocol

Request = tuple[str, ...]
# An HRESULT, a type or a result, and the buffer.
Answer = tuple[int, int, bytes]


def names(answer: Answer) -> list[str]:
    return [name.decode("latin-1") for name in answer[2].split(b"\0") if name]


def pairs(answer: Answer) -> dict[str, str]:
    words = names(answer)
    return dict(zip(words[::2], words[1::2]))


class Side(Protocol):
    """Windows' driver or libwinppd, with one PPD open."""

    def ask(self, requests: Sequence[Request]) -> list[Answer]:
        ...


def in_dialog(requests: Sequence[Request], sheet: str = "document", end: str = "cancel") -> list[Request]:
    return [("dialog", sheet), *requests, (end,)]


def setting(flag: str, options: Iterable[tuple[str, str]]) -> Request:
    return ("set", flag, *(word for pair in options for word in pair))
