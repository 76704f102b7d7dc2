"""The hooks, installed by pre-commit and run by `git commit`."""

import shutil
import sys

import pytest
import yaml


@pytest.fixture(scope="module")
def env(bare_env, tmp_path_factory):
    names = {f"GIT_{role}_NAME": "test" for role in ("AUTHOR", "COMMITTER")}
    return {**bare_env, **names, "EMAIL": "test@example.com", "PRE_COMMIT_HOME": str(tmp_path_factory.mktemp("hooks"))}


@pytest.fixture
def guard(clone, stool, env, run, commit_all):
    """Make the folder around the stool a repository with a hook. Return a function that commits all changes."""

    def install(**hook):
        inside = {"cwd": stool.parent, "env": env}
        revision = run("git", "rev-parse", "HEAD", cwd=clone).strip()
        config = {"repos": [{"repo": str(clone), "rev": revision, "hooks": [hook]}]}
        (stool.parent / ".pre-commit-config.yaml").write_text(yaml.safe_dump(config))
        commit_all(stool.parent)
        run(sys.executable, "-m", "pre_commit", "install", **inside)

        def commit(expect):
            run("git", "add", "--all", **inside)
            return run("git", "commit", "--message=Change", expect=expect, **inside)

        return commit

    return install


def test_a_harmless_commit_goes_through(guard, stool):
    commit = guard(id="usdreach-check")
    (stool.parent / "README.md").write_text("Our assets")
    assert "Passed" in commit(expect=0)


def test_deleting_a_texture_is_stopped(guard, stool):
    commit = guard(id="usdreach-check")
    (stool / "textures" / "oak_rough.png").unlink()
    assert "oak_rough.png" in commit(expect=1)


def test_changing_a_texture_is_stopped(guard, stool):
    commit = guard(id="usdreach-check")
    texture = stool / "textures" / "oak_rough.png"
    texture.write_bytes(texture.read_bytes()[::-1])
    assert "[bom-hash-mismatch]" in commit(expect=1)


def test_audit_takes_folders_and_flags(guard, stool):
    shutil.rmtree(stool / ".metadata")
    commit = guard(id="usdreach-audit", args=["--keep=*.psd", "stool"])
    (stool / "source.psd").write_text("kept")
    assert "Passed" in commit(expect=0)
    (stool / "spare.png").write_text("spare")
    assert "[unreachable-file]" in commit(expect=1)
