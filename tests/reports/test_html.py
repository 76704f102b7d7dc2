import json
import re
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from report_inputs import HOSTILE_NAMES, archive, layer, write


@pytest.fixture
def show(browser, report, tmp_path):
    """Opens a command's report. The test fails if the page complains, or asks for any other file."""
    pages, complaints = [], []

    def open_page(*args, edit=str, width=1280, **options):
        path = tmp_path / "report.html"
        path.write_bytes(edit(report("html", *args)).encode())
        page = browser.new_page(viewport={"width": width, "height": 800}, **options)
        page.on("pageerror", complaints.append)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("request", lambda request: request.url == path.as_uri() or complaints.append(request.url))
        page.goto(path.as_uri())
        pages.append(page)
        return page

    open_page.complaints = complaints
    yield open_page
    for page in pages:
        page.close()
    assert complaints == []


def tile(page, name):
    return page.locator(".map").get_by_role("button", name=re.compile("^" + re.escape(name).replace("/", r"\/") + ":"))


def open_file(page, path):
    page.get_by_label("Search files").fill(path)
    page.locator("#files").get_by_role("button", name=path, exact=True).click()
    return page.get_by_role("dialog")


def test_the_verdict_leads(show, case):
    verdict, args = case
    page = show(*args)
    expect(page.locator(".verdict .stamp")).to_contain_text(verdict.capitalize())
    assert page.title().startswith(verdict.capitalize() + ": ")
    expect(page.get_by_role("heading", name="What to do first")).to_have_count(0 if verdict == "pass" else 1)
    expect(page.locator("#plain")).to_have_count(0)


def test_paths_are_mended_before_files_are_deleted(show):
    steps = show("check", "messy").locator(".steps > li")
    expect(steps.nth(0)).to_contain_text("./gone.png")
    expect(steps.nth(1)).to_contain_text("No root needs 2 files (900 bytes).tex/old/ 2 files")
    expect(steps.nth(1)).to_contain_text("Mend the paths first")


def test_with_no_path_in_doubt_the_largest_spare_files_are_named(show, tmp_path):
    write(tmp_path / "p", {"a.usda": layer(), "small.png": "1", "very-large.png": "12345"})
    expect(show("audit", tmp_path / "p").locator(".spare .link")).to_have_text(["very-large.png", "small.png"])


def test_nothing_says_to_remove_a_file_with_a_caution(show, tmp_path):
    write(tmp_path / "p", {"a.usda": layer("./lost.bin"), "moved/lost.bin": "1"})
    page = show("audit", tmp_path / "p")
    group = page.locator(".group", has_text="Keep for now")
    for part in [page.locator(".steps > li").nth(1), group, open_file(page, "moved/lost.bin")]:
        expect(part).to_contain_text("moved/lost.bin")
        expect(part).not_to_contain_text(re.compile("remove|prune", re.IGNORECASE))
    expect(page.locator(".next code")).to_have_text([re.compile("^usdreach fix .* --guess")])


def test_tiles_follow_bytes_and_differ_in_more_than_colour(show, tmp_path):
    write(tmp_path / "p", {"a.usda": layer("./needed.png"), "needed.png": "x" * 60_000, "spare.png": "x" * 30_000})
    write(tmp_path / "p", {"empty.png": ""})
    page = show("audit", tmp_path / "p")

    def area(name):
        box = tile(page, name).bounding_box()
        return box["width"] * box["height"]

    assert area("needed.png") / area("spare.png") == pytest.approx(2, rel=0.02)
    expect(tile(page, "empty.png")).to_have_count(0)
    expect(page.locator(".footnote")).to_contain_text("Too small to draw: 2 files")
    expect(tile(page, "spare.png")).to_have_css("background-image", re.compile("gradient"))
    expect(tile(page, "needed.png")).not_to_have_css("background-image", re.compile("gradient"))
    page.get_by_label("Size of the tiles").select_option("files")
    assert area("needed.png") / area("empty.png") == pytest.approx(1, rel=0.02)


def test_a_small_file_is_never_drawn_larger_than_a_folder_that_outweighs_it(show, tmp_path):
    sizes = {"big.bin": 900_000, ".DS_Store": 6_000, "a/b/c/deep.bin": 40_000, "a/side.bin": 20_000}
    write(tmp_path / "p", {"a.usda": layer(), **{name: "x" * size for name, size in sizes.items()}})
    page = show("audit", tmp_path / "p")
    whole = page.locator(".map").bounding_box()
    for name, size in sizes.items():
        box = tile(page, name).bounding_box()
        share = box["width"] * box["height"] / (whole["width"] * whole["height"])
        assert share == pytest.approx(size / sum(sizes.values()), rel=0.1), name
    clipped = "labels => labels.filter(label => label.offsetWidth > label.parentNode.offsetWidth).length"
    assert page.locator(".tile .label, .tab").evaluate_all(clipped) == 0


def test_the_map_leads_into_nested_archives(show):
    page = show("check", "messy")
    page.get_by_label("Size of the tiles").select_option("files")
    for name in ["a[1].usdz", "sub", "b.usdz"]:
        tile(page, name).locator(".tab").click()
    expect(page.locator(".crumbs")).to_have_text("messy / a[1].usdz / sub / b.usdz")
    expect(page.locator(".tile .label > :first-child, .tab")).to_have_text(
        ["! inner.usda", re.compile("^t/ "), "in.png"]
    )


def test_findings_are_searched_and_filtered(show, findings):
    page = show("check", "messy")
    rows = page.locator("#findings li")
    page.get_by_label("Search findings").fill("e")
    expect(rows).to_have_count(len(findings("check", "messy")))
    page.get_by_label("Search findings").fill("OLD moss")
    expect(rows).to_have_text([re.compile(r"^tex.old.moss.png 300 bytes")])
    page.get_by_label("Severity").select_option("note")
    expect(page.locator("#findings")).to_contain_text("No finding matches.")
    page.locator(".steps").get_by_role("button", name="Show all 2").first.click()
    expect(page.get_by_label("Rule")).to_have_value("missing-dependency")
    page.get_by_text("Likewise, 1 more").click()
    expect(page.locator("#findings mark")).to_have_text(["@./gone.png@"] * 2)


@pytest.mark.parametrize("path", ["tex/oak.png", "a[1].usdz[sub/b.usdz[t/in.png]]"])
def test_a_files_chain_is_the_one_that_why_gives(show, report, path):
    chain = json.loads(report("json", "why", "messy", path))["chain"]
    sheet = open_file(show("check", "messy"), path)
    expect(sheet.locator(".chain .entry > div")).to_have_text(["root.usda", *(edge["to"] for edge in chain)])


def test_a_file_shows_what_it_needs_or_why_it_is_spare(show):
    page = show("check", "messy")
    sheet = open_file(page, "root.usda")
    expect(sheet.locator(".needs li")).to_contain_text(["missing./gone.png", "a[1].usdz", "looks/wood.usda"])
    sheet.get_by_role("button", name="looks/wood.usda").click()
    expect(sheet.locator(".named-by li")).to_contain_text(["root.usdaasset on line 4"])
    sheet.get_by_role("button", name="Close").click()
    expect(open_file(page, "tex/old/bark.png")).to_contain_text("Why: nothing names it.")


def test_the_keyboard_is_enough(show):
    page = show("check", "messy")
    page.get_by_label("Size of the tiles").focus()
    for key in ["Tab", "Tab", "Enter"]:
        page.keyboard.press(key)
    expect(page.locator(".crumbs")).to_have_text("messy / tex")
    for key in ["End", "ArrowLeft", "Enter"]:
        page.keyboard.press(key)
    expect(page.locator("#detail-title")).to_have_text("tex/old/bark.png")
    page.keyboard.press("Escape")
    expect(tile(page, "tex/old/bark.png")).to_be_focused()
    page.keyboard.press("Backspace")
    expect(tile(page, "tex")).to_be_focused()
    page.keyboard.press("Tab")
    expect(page.locator(".legend .link").first).to_be_focused()


def test_a_catalogue_opens_on_its_packages_worst_first(show):
    page = show("check", "stool", "messy", "cut")
    links = page.locator("#packages a")
    expect(links).to_have_text(["com.example.cut.1", "com.example.messy.1", "com.example.stool.1"])
    page.get_by_role("button", name="Size").click()
    expect(links).to_have_text(["com.example.stool.1", "com.example.messy.1", "com.example.cut.1"])
    page.get_by_label("Rule", exact=True).select_option("missing-dependency")
    links.click()
    expect(page.locator(".verdict")).to_contain_text("com.example.messy.1: 4 errors")
    page.go_back()
    expect(links).to_have_text(["com.example.messy.1"])
    expect(links).to_be_focused()


def test_strays_are_no_package_but_their_errors_count(show, repository, tmp_path):
    shutil.copytree(repository / "assets/stool", tmp_path / "shelf/stool")
    write(tmp_path, {"shelf/stray.usda": layer()})
    expect(show("check", tmp_path / "shelf").locator("h1")).to_have_text("1 package passed")
    expect(show("check", tmp_path / "shelf", "--strict").locator("h1")).to_contain_text("did not pass")


@pytest.mark.parametrize("policy", ["with", "without"])
def test_names_with_markup_stay_text(show, policy):
    def edit(text):
        return text if policy == "with" else re.sub('<meta http-equiv="Content-Security-Policy".*', "", text)

    page = show("check", "hostile ##[error]%,&", edit=edit)
    names = page.locator("#files td .link")
    for more in page.locator(".more:visible").element_handles():
        more.click()
    assert sorted(names.all_text_contents()) == sorted(["root.usda", *HOSTILE_NAMES.values()])
    expect(page.locator("#findings mark").first).to_have_text("@./</script><b id=hacked>,%0A::.png@")
    for name in names.all():
        name.click()
        assert page.locator("#detail-title").text_content() == name.text_content()
        expect(page.locator("#hacked, img")).to_have_count(0)
        page.keyboard.press("Escape")
    assert page.evaluate("window.hacked") is None


def test_the_policy_runs_no_other_script(show):
    page = show("check", "stool", edit=lambda text: text.replace("</body>", "<script>window.hacked=1</script>"))
    assert page.evaluate("window.hacked") is None
    assert "Content Security Policy" in show.complaints.pop()


def test_without_scripts_the_text_report_shows(show, report):
    args = ["check", "hostile ##[error]%,&"]
    assert show(*args, java_script_enabled=False).locator("#plain").text_content() == report("text", *args)


def test_a_report_cut_short_shows_no_verdict(show):
    page = show("check", "stool", "messy", edit=lambda text: text[: text.index('id="package-1"')])
    expect(page.locator("main")).to_contain_text("the file was cut short")


def test_the_theme_follows_the_system_until_it_is_chosen(show):
    page = show("check", "stool", color_scheme="dark")
    expect(page.locator("html")).to_have_css("color-scheme", "dark")
    page.get_by_role("button", name="Light theme").click()
    expect(page.locator("html")).to_have_css("color-scheme", "light")


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
def test_every_view_is_accessible_and_fits(show, scheme, width):
    page = show("check", ".", color_scheme=scheme, width=width)

    def check():
        violations = Axe().run(page).response["violations"]
        assert [(v["id"], v["nodes"][0]["html"]) for v in violations] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width

    check()
    page.get_by_role("link", name="com.example.messy.1").click()
    expect(page.locator(".tile").first).to_be_visible()
    check()
    open_file(page, "root.usda")
    check()


def test_the_page_stays_small_at_50000_files(show, tmp_path):
    names = [f"{i % 25}/{i}.png" for i in range(50_000)]
    files = {"root.usda": layer(*(f"./{name}" for name in names[:30_000])), **dict.fromkeys(names, "x")}
    write(tmp_path, {"big.zip": archive(files)})
    page = show("audit", tmp_path / "big.zip")
    page.get_by_label("Size of the tiles").select_option("files")
    page.locator("#findings summary").first.click()
    page.locator("#findings .more:visible").first.click()
    expect(page.locator("#findings .members li")).to_have_count(120)
    page.get_by_role("button", name=re.compile(r"^\d+ files: Unreachable")).first.click()
    expect(page.locator("#files [role=status]")).to_have_text(re.compile(r"^800 of 50,001"))
    page.get_by_role("button", name="Show all files").click()
    expect(open_file(page, "root.usda")).to_contain_text("It needs 30,000")
    assert page.locator("*").count() < 6000
