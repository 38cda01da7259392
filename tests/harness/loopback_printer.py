"""An AppSocket printer on the loopback address, which keeps what it receives."""

import socket
import struct
import threading


class LoopbackPrinter:
    def __init__(self) -> None:
        self.jobs: list[bytes] = []
        self.hang_up_after: int | None = None
        """Reset the next connection after this many bytes."""
        self.reading = threading.Event()
        """Clear this to stall, as a printer does when it is out of paper."""
        self.reading.set()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    @property
    def uri(self) -> str:
        return f"socket://127.0.0.1:{self._listener.getsockname()[1]}/?snmp=false"

    def close(self) -> None:
        self.reading.set()
        self._listener.shutdown(socket.SHUT_RDWR)
        self._thread.join()
        self._listener.close()

    def _serve(self) -> None:
        while True:
            try:
                connection, _ = self._listener.accept()
            except OSError:
                return
            with connection:
                self.jobs.append(self._receive(connection))

    def _receive(self, connection: socket.socket) -> bytes:
        job = bytearray()
        try:
            while self.reading.wait() and (block := connection.recv(65536)):
                job += block
                if self.hang_up_after is not None and len(job) >= self.hang_up_after:
                    self.hang_up_after = None
                    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
                    break
        except ConnectionResetError:
            pass  # A cancelled job ends this way.
        return bytes(job)
