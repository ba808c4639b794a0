"""The draft in a browser while its ruleset is edited. Only this machine can reach it."""

import json
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, Literal

from curvebook import bundled

LOOPBACK = "127.0.0.1"
State = Literal["working", "current", "invalid"]


@dataclass
class Preview:
    address: str = ""
    _draft: bytes = b""
    _status: dict[str, Any] = field(default_factory=lambda: {"state": "working", "text": "", "draft": 0})

    def tell(self, state: State, text: str, draft: str | None = None) -> None:
        """Without a new draft, the last one stays."""
        if draft is not None:
            self._draft = draft.encode()
        self._status = {"state": state, "text": text, "draft": self._status["draft"] + (draft is not None)}

    def content(self, name: str) -> tuple[str, bytes] | None:
        if name == "status":
            return "application/json", json.dumps(self._status).encode()
        if name == "":
            return "text/html", (bundled.TEMPLATES / "html" / "watch.html").read_bytes()
        return ("text/html", self._draft) if name == "aar.html" else None


@contextmanager
def serving(preview: Preview) -> Iterator[None]:
    # Others who are logged in to this machine, and other web pages, cannot guess the address.
    folder = f"/{secrets.token_urlsafe(12)}/"

    class Request(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            found = preview.content(self.path.removeprefix(folder)) if self.path.startswith(folder) else None
            if found is None:
                self.send_error(404)
                return
            self.send_response(200)
            self.send_header("Content-Type", f"{found[0]}; charset=utf-8")
            self.send_header("Cache-Control", "no-store")
            self.end_headers()
            with suppress(ConnectionError):  # the tab was closed
                self.wfile.write(found[1])

        def log_message(self, format: str, *args: Any) -> None:
            """The terminal is for the figures."""

    with ThreadingHTTPServer((LOOPBACK, 0), Request) as server:
        preview.address = f"http://{server.socket.getsockname()[0]}:{server.server_port}{folder}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield
        finally:
            server.shutdown()
