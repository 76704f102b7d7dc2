"""Servers on loopback, behind a relay that delays and counts their requests."""

import asyncio
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from unittest.mock import patch

DELAY = 0.050
ACCESS_KEY, SECRET_KEY = "dummy", "dummydummy"
NGINX = """daemon off; master_process off; pid pid; events {{}}
http {{
    access_log off;
    client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
    server {{ listen 127.0.0.1:{port}; root "{root}"; }}
}}"""


def find(program: str) -> str:
    """.ci/run builds into the project's cache, and Debian keeps servers off a user's PATH."""
    folders = [*os.get_exec_path(), str(Path(__file__).parents[1] / ".cache/bin"), "/usr/sbin"]
    return shutil.which(program, path=os.pathsep.join(folders)) or sys.exit(f"The remote section needs {program}.")


@dataclass
class Relay:
    url: str = ""
    requests: int = 0
    listings: int = 0
    sent: int = 0
    # The loop holds its tasks only weakly.
    tasks: set[object] = field(default_factory=set)

    def reset(self) -> None:
        self.requests = self.listings = self.sent = 0

    async def serve(self, port: int, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        """No request here has a body, so each ends at its blank line."""
        self.tasks.add(asyncio.current_task())
        answers, server = await asyncio.open_connection("127.0.0.1", port, limit=1 << 20)

        async def answer() -> None:
            with suppress(ConnectionError):
                while data := await answers.read(1 << 20):
                    self.sent += len(data)
                    writer.write(data)
                    await writer.drain()
            writer.close()

        answering = asyncio.create_task(answer())
        with suppress(ConnectionError, asyncio.IncompleteReadError):
            while request := await reader.readuntil(b"\r\n\r\n"):
                self.requests += 1
                self.listings += b"prefix=" in request.partition(b"\r\n")[0]
                await asyncio.sleep(DELAY)
                server.write(request)
        server.close()
        await answering
        self.tasks.discard(asyncio.current_task())


@contextmanager
def relayed(argv: list[str], port: int) -> Iterator[Relay]:
    relay, loop = Relay(), asyncio.new_event_loop()
    front = loop.run_until_complete(asyncio.start_server(lambda *ends: relay.serve(port, *ends), "127.0.0.1", 0))
    relay.url = f"http://127.0.0.1:{front.sockets[0].getsockname()[1]}"
    threading.Thread(target=loop.run_forever, daemon=True).start()
    with subprocess.Popen(argv, stdout=subprocess.DEVNULL) as server:
        try:
            while not is_listening(port):
                if server.poll() is not None:
                    sys.exit(f"{argv[0]} did not start.")
                time.sleep(0.02)
            yield relay
        finally:
            server.kill()
            loop.call_soon_threadsafe(front.close)


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as free:
        return int(free.getsockname()[1])


@contextmanager
def s3(folder: Path) -> Iterator[Relay]:
    """Each folder in it is a bucket. Meanwhile, children see only this server and its dummy keys."""
    port, keys = free_port(), ["--access", ACCESS_KEY, "--secret", SECRET_KEY]
    argv = [find("versitygw"), "--port", f"127.0.0.1:{port}", *keys, "--keep-alive", "--quiet", "posix", str(folder)]
    with relayed(argv, port) as relay:
        environment = {name: value for name, value in os.environ.items() if not name.startswith(("AWS_", "RCLONE_"))}
        environment |= {
            "AWS_ENDPOINT_URL": relay.url,
            "AWS_ACCESS_KEY_ID": ACCESS_KEY,
            "AWS_SECRET_ACCESS_KEY": SECRET_KEY,
            "AWS_EC2_METADATA_DISABLED": "true",
            "AWS_CONFIG_FILE": os.devnull,
            "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
            "RCLONE_CONFIG": os.devnull,
            "RCLONE_S3_PROVIDER": "Other",
            "RCLONE_S3_ENDPOINT": relay.url,
            "RCLONE_S3_ACCESS_KEY_ID": ACCESS_KEY,
            "RCLONE_S3_SECRET_ACCESS_KEY": SECRET_KEY,
        }
        with patch.dict(os.environ, environment, clear=True):
            yield relay


@contextmanager
def web(folder: Path) -> Iterator[Relay]:
    with tempfile.TemporaryDirectory() as home:
        port, settings = free_port(), Path(home, "nginx.conf")
        settings.write_text(NGINX.format(port=port, root=folder))
        with relayed([find("nginx"), "-p", home, "-e", "errors", "-c", str(settings)], port) as relay:
            yield relay
