"""What only a real terminal, pipe or Graphviz can show."""

import json
import os
import pty
import re
import select
import signal
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest

HOSTILE = ['q"uote', "back\\slash", "<b>&amp;", "{a|b}", "a\\N -> c;", "é木"]


class Terminal:
    def __init__(self, *command, **env):
        self.screen, side = pty.openpty()
        env = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **env}
        self.process = subprocess.Popen(command, stdout=side, stderr=side, env=env)
        os.close(side)

    def read(self, until=None):
        """Read until a pattern shows, or else to the end."""
        shown = b""
        while not (until and re.search(until, shown)) and select.select([self.screen], [], [], 120)[0]:
            try:
                more = os.read(self.screen, 4096)
            except OSError:  # Linux's way to end a terminal's output
                more = b""
            if not more:
                break
            shown += more
        return shown

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.screen)


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour(binary, stool, no_color, coloured):
    with Terminal(binary, "check", stool, NO_COLOR=no_color) as terminal:
        shown = terminal.read()
    assert b"PASS" in shown
    assert (b"\x1b[1;32m" in shown) == coloured


def test_a_long_run_shows_progress_and_stops_on_interrupt(binary, stool):
    size = 1 << 40
    with (stool / "vast.exr").open("wb") as sparse:
        sparse.truncate(size)
    bom = stool / ".metadata/com.nvidia.simready.packaging.bom.json"
    document = json.loads(bom.read_text())
    document["items"].append({"relative_path": "vast.exr", "size": size, "hash": {"sha256": "0" * 64}})
    bom.write_text(json.dumps(document))

    with Terminal(binary, "check", stool) as terminal:
        bar = rb"\[[#-]{20}\] [\d.]+ [kMG]B of 1\.1 TB, \w+ left"
        assert re.search(bar, terminal.read(until=bar))
        terminal.process.send_signal(signal.SIGINT)
        rest = terminal.read()
        assert terminal.process.wait() == 130
    assert rest.endswith(b"\r\x1b[K"), "the bar is erased, and no verdict is given"


@pytest.mark.parametrize("command", ["audit", "deps", "graph", "refs"])
def test_names_cannot_drive_a_terminal(binary, tmp_path, command):
    name = "a\x1b]0;title\x07\x9b\u202e"
    layer = tmp_path / f"{name}.usda"
    layer.write_text('#usda 1.0\ndef "A" {\n asset a = @./gone.png@ # \x1b[2J\n}\n')
    (tmp_path / f"{name}.png").touch()
    with Terminal(binary, command, layer if command == "refs" else tmp_path, NO_COLOR="1") as terminal:
        shown = terminal.read().decode().replace("\r\x1b[K", "")
    assert "x1b]0;title" in shown
    assert not re.search("[\x07\x9b\u202e]|\x1b(?!\\[K)", shown)


@pytest.mark.parametrize("format", ["text", "json", "ndjson", "html"])
@pytest.mark.parametrize("spare", [0, 1])
def test_a_closed_pipe_keeps_the_verdict(binary, stool, format, spare):
    if spare:
        (stool / "spare.png").touch()
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([binary, "check", stool, "--format", format], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (spare, b"")


def test_graphviz_draws_any_name(binary, tool, tmp_path):
    names = [f"{name}.png" for name in HOSTILE]
    for name in names:
        (tmp_path / name).touch()
    values = "".join(f"asset a{i} = @./{name}@\n" for i, name in enumerate(names))
    (tmp_path / "root.usda").write_text(f'#usda 1.0\ndef "A" {{\n{values}}}\n')
    dot = subprocess.run([binary, "graph", tmp_path], capture_output=True).stdout
    svg = subprocess.run([tool("dot"), "-Tsvg"], input=dot, capture_output=True, check=True).stdout
    labels = {text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")}
    assert labels == {*names, "root.usda", "asset"}
