"""The completion scripts, in the shells themselves."""

import os
import pty
import select
import subprocess

import pytest

PROMPT = "ready>"
PATIENCE = 120  # seconds; only so that a broken shell cannot hang the suite
CASES = {
    "usdreach che": "check",
    "usdreach --vers": "--version",
    "usdreach seal --lic": "--license",
    "usdreach graph --format mer": "mermaid",
    "usdreach graph --format=mer": "--format=mermaid",
    "usdreach check --format=json --ignore symlink,path-ca": "symlink,path-case",
    "usdreach explain lfs": "lfs-pointer",
    "usdreach help pru": "prune",
    "usdreach check sto": "stool/",
    "usdreach check my": "my layer.usda",
    "usdreach check 'my layer.usda' --no-h": "--no-hash",
    "usdreach check --config own": "own.toml",
    "usdreach check --config=own": "--config=own.toml",
    "~/bin/usdreach che": "check",
}


@pytest.fixture
def home(tmp_path, binary):
    for folder in ("bin", "stool"):
        (tmp_path / folder).mkdir()
    for name in ("my layer.usda", "own.toml"):
        (tmp_path / name).touch()
    (tmp_path / "bin" / "usdreach").symlink_to(binary)
    return {"cwd": tmp_path, "env": {"HOME": str(tmp_path), "PATH": f"{tmp_path}/bin:{os.defpath}", "TERM": "xterm"}}


def press_tab(command, line, home):
    """Type a line and Tab at an interactive shell, and return the last argument as the shell then takes it."""
    ours, theirs = pty.openpty()
    shell = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True, **home)

    def read_until(text):
        screen = b""
        while text.encode() not in screen:
            assert select.select([ours], [], [], PATIENCE)[0], screen
            screen += os.read(ours, 4096)

    try:
        read_until(PROMPT)
        # Ctrl-A goes to the start of the line.
        os.write(ours, f"{line}\t\x01printf '%s\\n' >words \n".encode())
        os.write(ours, b"echo fini''shed\n")
        read_until("finished")
    finally:
        shell.kill()
        shell.wait()
        os.close(ours)
        os.close(theirs)
    return (home["cwd"] / "words").read_text().splitlines()[-1]


@pytest.mark.parametrize("line", CASES)
def test_bash(line, home, tool):
    (home["cwd"] / "rc").write_text(f'set -u; PS1="{PROMPT}"; eval "$(usdreach completion bash)"')
    assert press_tab([tool("bash"), "--noprofile", "--rcfile", "rc", "-i"], line, home) == CASES[line]


def zsh_tab(setup, line, home, tool):
    (home["cwd"] / ".zshrc").write_text(f"PS1='{PROMPT}'; bindkey -e; unsetopt auto_remove_slash; {setup}")
    return press_tab([tool("zsh"), "--no-globalrcs", "-i"], line, home)


@pytest.mark.parametrize("line", CASES)
def test_zsh(line, home, tool):
    setup = "autoload -U compinit; compinit -uD; source <(usdreach completion zsh)"
    assert zsh_tab(setup, line, home, tool) == CASES[line]


def test_zsh_from_fpath(home, tool):
    setup = "usdreach completion zsh > bin/_usdreach; fpath=(~/bin $fpath); autoload -U compinit; compinit -uD"
    assert zsh_tab(setup, "usdreach che", home, tool) == "check"


@pytest.mark.parametrize("line", CASES)
def test_fish(line, home, tool, run):
    printed = run(tool("fish"), "-c", "usdreach completion fish | source; complete -C $argv[1]", line, **home)
    assert [choice.split("\t")[0] for choice in printed.splitlines()] == [CASES[line]]
