"""The page that runs usdreach in the browser, opened from disk."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from typing import Any

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Browser, Locator, Page, expect
from report_inputs import PROJECT, archive, layer, write

DRAFT = PROJECT / "examples/stool-draft"
CHESS_SET = PROJECT.parent / "shared/corpus/usd-wg/OpenChessSet"
Visit = Callable[..., Page]
Report = Callable[..., str]


@pytest.fixture(scope="session")
def page_file(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("web")
    subprocess.run([sys.executable, PROJECT / "scripts/web_page.py", "--output", folder], check=True)
    return folder / "usdreach.html"


@pytest.fixture
def complaints() -> Iterator[list[Any]]:
    found: list[Any] = []
    yield found
    assert found == []


@pytest.fixture
def visit(browser: Browser, page_file: Path, complaints: list[Any]) -> Iterator[Visit]:
    """Opens the page. The test fails if it complains, or asks for anything but itself."""
    pages = []

    def open_page(address: str = page_file.as_uri(), width: int = 1280, **options: Any) -> Page:
        page = browser.new_page(viewport={"width": width, "height": 800}, **options)
        page.on("pageerror", complaints.append)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("request", lambda asked: asked.url.startswith((address, "blob:")) or complaints.append(asked.url))
        page.goto(address)
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()


def pick(page: Page, path: Path) -> Page:
    with page.expect_file_chooser() as chooser:
        button(page, "Choose a folder" if path.is_dir() else "Choose a zip or usdz").click()
    chooser.value.set_files(path)
    return page


def drop(page: Page, *paths: Path) -> Page:
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
    for kind in ["dragEnter", "dragOver", "dragOver", "drop"]:
        session.send("Input.dispatchDragEvent", {"type": kind, "x": 200, "y": 200, "data": data})
    return page


def button(page: Page, name: str) -> Locator:
    return page.get_by_role("button", name=name, exact=True)


def open_panel(page: Page, name: str) -> None:
    opener = page.locator(".opener", has_text=name)
    if opener.get_attribute("aria-expanded") != "true":
        opener.click()


def save(page: Page, name: str) -> Path:
    open_panel(page, "Save")
    with page.expect_download() as download:
        button(page, name).click()
    path = Path(download.value.path())
    return path.rename(path.with_name(download.value.suggested_filename))


def ask_for_a_seal(page: Page, package_id: str = "com.example.web.1") -> None:
    open_panel(page, "Save")
    page.get_by_label("Seal it").check()
    page.get_by_label("Package id").fill(package_id)
    page.get_by_label("Licence", exact=True).fill("MIT")


def assert_is_the_commands(page: Page, report: Report, cwd: Path) -> list[str]:
    """Runs the command that the page shows, and compares the results."""
    expect(page.locator("#status")).to_be_hidden()
    _, *args = shlex.split(page.locator(".choices > div > .terminal code").inner_text())
    assert save(page, "Save as JSON").read_text(encoding="utf-8") == report("json", *args, cwd=cwd)
    return args


@pytest.mark.parametrize(
    ("command", "path"),
    [
        ("check", PROJECT / "examples/stool"),
        ("audit", DRAFT),
        ("audit", CHESS_SET),
        *(("check", Path(name)) for name in ["messy", "cut", "luma", "zips/one.zip", "zips/two.zip"]),
        *(("audit", Path(name)) for name in ["undefined", "messy/a[1].usdz", "zips/damaged.zip"]),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_the_result_is_the_commands(visit: Visit, report: Report, repository: Path, command: str, path: Path) -> None:
    if path == CHESS_SET and not path.exists():
        pytest.skip("../shared is absent")
    path = repository / "assets" / path
    page = pick(visit(), path)
    assert assert_is_the_commands(page, report, path.parent) == [command, path.name]
    if path.name != "two.zip":
        totals = report("text", command, path.name, cwd=path.parent).splitlines()[-1]
        expect(page.locator(".verdict")).to_contain_text(totals.split(" ", 1)[1])


def test_the_example_is_the_projects(visit: Visit, report: Report) -> None:
    page = visit()
    button(page, "Try an example").click()
    assert assert_is_the_commands(page, report, DRAFT.parent) == ["audit", DRAFT.name]
    assert save(page, "Save the report").read_text() == report("html", "audit", DRAFT.name, cwd=DRAFT.parent)


@pytest.fixture
def hosted(page_file: Path) -> Iterator[str]:
    handler = partial(SimpleHTTPRequestHandler, directory=page_file.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/{page_file.name}"
        server.shutdown()


@pytest.mark.parametrize("place", ["disk", "host"])
def test_a_drop_loses_no_file(visit: Visit, report: Report, hosted: str, place: str, tmp_path: Path) -> None:
    odd = ["Thumbs.db", "a.lnk", "b~", ".DS_Store", " c.png", "木.png", *(f"many/{i}.png" for i in range(150))]
    write(tmp_path / "p", {"a.usda": layer("./many/1.png"), **dict.fromkeys(odd, "x")})
    page = drop(visit(hosted) if place == "host" else visit(), tmp_path / "p")
    assert_is_the_commands(page, report, tmp_path)
    write(tmp_path, {"p.zip": archive({"b.usda": layer()})})
    expect(drop(page, tmp_path / "p.zip").locator(".verdict")).to_contain_text("p.zip: no errors")


def test_loose_files_are_one_package(visit: Visit, tmp_path: Path) -> None:
    write(tmp_path, {"a.usda": layer("./b.bin"), "b.bin": "x"})
    page = drop(visit(), tmp_path / "a.usda", tmp_path / "b.bin")
    expect(page.locator(".verdict")).to_contain_text("package: no errors. 2 of 2 files")


def test_roots_and_kept_files_change_the_verdict(visit: Visit, report: Report, tmp_path: Path) -> None:
    write(tmp_path / "p", {"a.usda": layer(), "old.usda": layer(), "my src/a.txt": "1", "my src/b.txt": "2"})
    page = pick(visit(), tmp_path / "p")
    verdict = page.locator(".verdict")
    expect(page.locator("#findings")).to_contain_text("Remove it, or keep it with the Keep button.")
    button(page, "Keep my src/").first.click()
    expect(verdict).to_contain_text("no errors, 1 warning")
    open_panel(page, "Main files")
    page.get_by_label("old.usda", exact=True).uncheck()
    expect(verdict).to_contain_text("1 error. 1 of 4 files")
    expect(page.get_by_label("old.usda", exact=True)).to_be_focused()
    assert assert_is_the_commands(page, report, tmp_path) == ["audit", "p", "--root", "a.usda", "--keep", "my src"]
    assert json.loads(save(page, "Save root_usds.json").read_text())["entries"] == ["a.usda"]
    open_panel(page, "Kept")
    page.get_by_label("File, folder or pattern to keep").fill("[")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text('"[" is not a valid glob')
    button(page, "Stop keeping my src").click()
    expect(verdict).to_contain_text("3 errors")


def assert_commands_make_the_same(page: Page, saved: Path, binary: Path, cwd: Path) -> None:
    for line in page.locator("#outcome code").all_inner_texts():
        subprocess.run([binary, *shlex.split(line)[1:], "--no-config"], cwd=cwd, check=True)
    assert saved.read_bytes() == (cwd / saved.name).read_bytes()


def test_a_sealed_zip_is_the_commands_and_passes(visit: Visit, report: Report, binary: Path, tmp_path: Path) -> None:
    files = {"a.usda": layer("./t/b.bin"), "t/b.bin": os.urandom(9_000_000), "spare.txt": "1", "notes.txt": "2"}
    write(tmp_path / "p", files)
    page = pick(visit(), tmp_path / "p")
    button(page, "Keep notes.txt").first.click()
    expect(page.locator(".verdict")).to_contain_text("1 error")
    ask_for_a_seal(page)
    saved = save(page, "Save the zip")
    report("text", "check", saved, verdict="pass")
    assert sorted(path.name for path in (tmp_path / "p").rglob("*.*")) == ["a.usda", "b.bin", "notes.txt", "spare.txt"]
    assert_commands_make_the_same(page, saved, binary, tmp_path)


def test_the_example_is_mended_pruned_and_sealed(visit: Visit, report: Report, binary: Path, tmp_path: Path) -> None:
    page = visit()
    button(page, "Try an example").click()
    open_panel(page, "Main files")
    page.get_by_label("stool_v1.usda", exact=True).uncheck()
    expect(page.locator(".verdict")).to_contain_text("from 1 root")
    button(page, "Mend 2 paths in a copy…").click()
    page.get_by_label("Take the best guess").check()
    ask_for_a_seal(page)
    saved = save(page, "Save the zip")
    report("text", "check", saved, verdict="pass")
    expect(page.locator("#outcome")).to_contain_text(re.compile("Guessed that .*paint_color.png .*paint_colour.png"))
    shutil.copytree(DRAFT, tmp_path / DRAFT.name)
    assert_commands_make_the_same(page, saved, binary, tmp_path)


def test_a_profile_changes_the_verdict(visit: Visit, report: Report, tmp_path: Path) -> None:
    write(tmp_path / "p", {"a.usda": layer("./b.tga"), "b.tga": "x" * 100})
    page = pick(visit(), tmp_path / "p")
    expect(page.locator(".verdict .stamp")).to_contain_text("Pass")
    page.get_by_label("Also check for").select_option("usdz")
    expect(page.locator(".verdict .stamp")).to_contain_text("Fail")
    assert assert_is_the_commands(page, report, tmp_path) == ["audit", "p", "--profile", "usdz"]


def test_a_zip_is_pruned_and_a_faulty_one_is_not_sealed(visit: Visit, tmp_path: Path) -> None:
    write(tmp_path, {"p.zip": archive({"a.usda": layer("./gone.png"), "spare.txt": "1"})})
    page = pick(visit(), tmp_path / "p.zip")
    assert zipfile.ZipFile(save(page, "Save the zip")).namelist() == ["a.usda"]
    expect(page.locator("#outcome")).to_contain_text("1 error")
    ask_for_a_seal(page)
    button(page, "Save the zip").click()
    expect(page.locator("#outcome")).to_contain_text(re.compile("Nothing was saved.*gone.png is not in the package"))


def test_bad_input_gives_the_commands_message(visit: Visit, tmp_path: Path) -> None:
    write(tmp_path, {"a.txt": "x"})
    page = pick(visit(), tmp_path / "a.txt")
    expect(page.get_by_role("alert")).to_contain_text("a.txt is no folder, zip, USD layer or package definition")
    (tmp_path / "empty").mkdir()
    expect(drop(page, tmp_path / "empty").get_by_role("alert")).to_contain_text("there is no file in it")
    expect(pick(page, DRAFT).locator(".verdict")).to_contain_text("stool-draft")


def test_a_file_that_went_since_is_never_a_pass(visit: Visit, tmp_path: Path) -> None:
    write(tmp_path / "p", {"a.usda": layer()})
    page = pick(visit(), tmp_path / "p")
    expect(page.locator(".verdict .stamp")).to_contain_text("Pass")
    (tmp_path / "p/a.usda").unlink()
    assert json.loads(save(page, "Save as JSON").read_text())["verdict"] == "incomplete"


def test_names_stay_text(visit: Visit, tmp_path: Path) -> None:
    name = "<img src=x onerror=window.hacked=1>" if sys.platform == "linux" else "&lt;b&gt;"
    write(tmp_path / name, {f"{name}.usda": layer(f"./{name}"), f"{name}.txt": "1"})
    page = pick(visit(), tmp_path / name)
    button(page, f"Keep {name}.txt").first.click()
    for panel in ["Main files", "Kept"]:
        open_panel(page, panel)
        expect(page.locator("#panel")).to_contain_text(name)
    expect(page.locator("img")).to_have_count(0)


def test_the_policy_forbids_the_network(visit: Visit, hosted: str, complaints: list[Any]) -> None:
    assert (
        visit().evaluate("address => fetch(address, {mode: 'no-cors'}).then(() => true, () => false)", hosted) is False
    )
    assert any("Content Security Policy" in text for text in complaints)
    complaints.clear()


def test_a_long_job_shows_progress_and_is_cancelled(visit: Visit, tmp_path: Path) -> None:
    write(tmp_path / "p", {"a.usda": layer("./big.bin"), "big.bin": ""})
    os.truncate(tmp_path / "p/big.bin", 50 << 30 if sys.platform == "linux" else 2 << 30)  # sparse on Linux
    page = pick(visit(), tmp_path / "p")
    ask_for_a_seal(page)
    with page.expect_worker() as started:
        button(page, "Save the zip").click()
    expect(page.locator("#status")).to_contain_text(re.compile(r"[\d.]+ [MG]B of [\d.]+ GB"))
    with started.value.expect_event("close"):
        button(page, "Cancel").click()
    expect(page.locator("#status")).to_be_hidden()
    assert save(page, "Save as JSON").name == "p-report.json"


def test_a_large_compressed_layer_is_read_without_a_temporary_file(
    visit: Visit, report: Report, tmp_path: Path
) -> None:
    with zipfile.ZipFile(tmp_path / "p.zip", "w", zipfile.ZIP_DEFLATED) as packed:
        packed.writestr("a.usdz", archive({"a.usda": layer("./b.bin"), "b.bin": "x" * 12_000_000}))
    assert_is_the_commands(pick(visit(), tmp_path / "p.zip"), report, tmp_path)


def test_the_keyboard_is_enough(visit: Visit) -> None:
    page = visit()

    def press(name: str, key: str = "Enter") -> None:
        for _ in range(40):
            page.keyboard.press("Tab")
            if name in page.evaluate("(document.activeElement.closest('label') ?? document.activeElement).innerText"):
                return page.keyboard.press(key)
        pytest.fail(f"Tab does not reach {name}")

    press("Try an example")
    expect(page.locator(".verdict h1")).to_be_focused()
    press("Main files")
    press("stool_v1.usda", "Space")
    expect(page.locator(".verdict")).to_contain_text("from 1 root")
    page.locator(".verdict h1").evaluate("heading => Object.assign(heading, {tabIndex: -1}).focus()")
    press("Save")
    with page.expect_download():
        press("Save the zip")
    expect(page.locator("#outcome h2")).to_be_focused()


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
def test_every_state_is_accessible_and_fits(visit: Visit, scheme: str, width: int, tmp_path: Path) -> None:
    page = visit(color_scheme=scheme, width=width)

    def check() -> None:
        violations = Axe().run(page).response["violations"]
        assert [(v["id"], v["nodes"][0]["html"]) for v in violations] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    write(tmp_path, {"a.txt": "x"})
    expect(pick(page, tmp_path / "a.txt").get_by_role("alert")).to_be_visible()
    check()
    pick(page, shutil.copytree(DRAFT, tmp_path / "draft"))
    for panel in ["Main files", "Kept"]:
        open_panel(page, panel)
        check()
    ask_for_a_seal(page)
    button(page, "Save the zip").click()
    expect(page.locator("#outcome")).to_be_visible()
    check()


def test_the_page_is_small_and_carries_its_licences(page_file: Path) -> None:
    assert page_file.stat().st_size < 6_000_000
    assert {"usdreach", "Go", "golang.org/x/text"} <= set(re.findall(r"==== (\S+)", page_file.read_text("utf-8")))
