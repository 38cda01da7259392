"""An IPP printer on the loopback address, which keeps what it receives. ippeveprinter needs multicast DNS."""

import http.server
import struct
import threading
from dataclasses import dataclass

PRINT_JOB, SEND_DOCUMENT, GET_JOB_ATTRIBUTES, GET_PRINTER_ATTRIBUTES = 0x02, 0x06, 0x09, 0x0B
OPERATION_GROUP, JOB_GROUP, END, PRINTER_GROUP = b"\1", b"\2", b"\3", b"\4"
INTEGER, BOOLEAN, ENUM, RANGE, KEYWORD, CHARSET, LANGUAGE, MIME_TYPE = (
    0x21,
    0x22,
    0x23,
    0x33,
    0x44,
    0x47,
    0x48,
    0x49,
)
FORMATS = [b"application/octet-stream", b"application/pdf", b"application/postscript", b"image/jpeg"]


@dataclass
class IppJob:
    document: bytes
    copies: int


def _attribute(tag: int, name: str, *values: bytes | int) -> bytes:
    encoded = b""
    for value in values:
        data = struct.pack(">i", value) if isinstance(value, int) else value
        encoded += struct.pack(">BH", tag, len(name)) + name.encode() + struct.pack(">H", len(data)) + data
        name = ""
    return encoded


def _parse(request: bytes) -> tuple[dict[bytes, bytes], bytes]:
    attributes, at = {}, 8
    while (tag := request[at]) != END[0]:
        at += 1
        if tag >= 0x10:
            fields = []
            for _ in range(2):
                (length,) = struct.unpack_from(">H", request, at)
                fields.append(request[at + 2 : at + 2 + length])
                at += 2 + length
            attributes[fields[0]] = fields[1]
    return attributes, request[at + 1 :]


class IppPrinter:
    def __init__(self, most_copies: int) -> None:
        self.jobs: list[IppJob] = []
        self._most_copies = most_copies
        answer = self._answer

        class Handler(http.server.BaseHTTPRequestHandler):
            protocol_version = "HTTP/1.1"
            disable_nagle_algorithm = True

            def do_POST(self) -> None:
                request = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                while "Transfer-Encoding" in self.headers:
                    size = int(self.rfile.readline(), 16)
                    request += self.rfile.read(size + 2)[:size]
                    if size == 0:
                        break
                response = answer(request)
                self.send_response(200)
                self.send_header("Content-Type", "application/ipp")
                self.send_header("Content-Length", str(len(response)))
                self.end_headers()
                self.wfile.write(response)

            def log_message(self, *_: object) -> None:
                pass

        self._server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._thread = threading.Thread(target=self._server.serve_forever, args=[0.05])
        self._thread.start()

    @property
    def uri(self) -> str:
        return f"ipp://127.0.0.1:{self._server.server_address[1]}/ipp/print?waitjob=false"

    def close(self) -> None:
        self._server.shutdown()
        self._thread.join()
        self._server.server_close()

    def _answer(self, request: bytes) -> bytes:
        (operation,) = struct.unpack_from(">H", request, 2)
        attributes, document = _parse(request)
        response = request[:2] + b"\0\0" + request[4:8] + OPERATION_GROUP
        response += _attribute(CHARSET, "attributes-charset", b"utf-8")
        response += _attribute(LANGUAGE, "attributes-natural-language", b"en")
        if operation == GET_PRINTER_ATTRIBUTES:
            response += PRINTER_GROUP + _attribute(
                RANGE, "copies-supported", struct.pack(">ii", 1, self._most_copies)
            )
            response += _attribute(MIME_TYPE, "document-format-supported", *FORMATS)
            response += _attribute(
                ENUM, "operations-supported", PRINT_JOB, GET_JOB_ATTRIBUTES, GET_PRINTER_ATTRIBUTES
            )
            response += _attribute(BOOLEAN, "printer-is-accepting-jobs", b"\1") + _attribute(
                ENUM, "printer-state", 3
            )
            return response + _attribute(KEYWORD, "printer-state-reasons", b"none") + END
        if operation in (PRINT_JOB, SEND_DOCUMENT):
            self.jobs.append(IppJob(document, int.from_bytes(attributes.get(b"copies", b"\1"), "big")))
        response += JOB_GROUP + _attribute(INTEGER, "job-id", 1) + _attribute(ENUM, "job-state", 9)
        return response + END
