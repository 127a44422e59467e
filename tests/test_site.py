"""The site builds without a warning, its links lead somewhere, and it keeps to its own host."""

import ast
import functools
import http.server
import re
import threading
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect, sync_playwright

from dsplab import catalog
from tools import api, jupyterlab
from tools.site import build, pages

PAGES = {
    slug: f"labs/{path.relative_to(catalog.LABS).with_suffix('.html').as_posix()}"
    for slug, path in catalog.notebooks().items()
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    if not build.MATHJAX.is_dir():
        pytest.skip("MathJax is not installed: run `make site` once")
    folder = tmp_path_factory.mktemp("built") / "site"
    build.build(folder, "https://github.com/owner/course.git")
    return folder


@functools.cache
def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@functools.cache
def anchors(path):
    return {element["id"] for element in parsed(path).select("[id]")}


def test_every_link_leads_to_a_file_and_to_a_place_in_it(site):
    broken = []
    for page in site.rglob("*.html"):
        if "_static" in page.parts:
            continue
        for address in {
            each.get("href") or each["src"]
            for each in parsed(page).select("[href], [src]")
            if each.get("href") != ""
        }:
            link = urlsplit(address)
            target = (page.parent / unquote(link.path)).resolve() if link.path else page
            if not link.scheme and not (
                target.is_file() and (not link.fragment or unquote(link.fragment) in anchors(target))
            ):
                broken.append((page.name, address))
    assert broken == []


def test_no_page_or_style_loads_anything_from_another_host(site):
    for page in site.rglob("*.html"):
        loaded = [each.get("src") or each["href"] for each in parsed(page).select("[src], link[href]")]
        assert not [address for address in loaded if urlsplit(address).netloc], page.name
    for style in site.rglob("*.css"):
        assert not re.search(r"(url\(|@import)\s*['\"]?(https?:)?//", style.read_text(encoding="utf-8")), (
            style.name
        )


@pytest.mark.parametrize("slug", PAGES)
def test_a_page_has_its_pictures_its_buttons_and_no_raw_maths(site, slug):
    page, notebook = site / PAGES[slug], catalog.notebooks()[slug]
    article, source = parsed(page).article, notebook.read_text(encoding="utf-8")
    download, binder, colab = (link["href"] for link in article.select(".lab-buttons a"))
    assert (page.parent / download).read_text(encoding="utf-8") == source
    in_repository = notebook.relative_to(build.ROOT).as_posix()
    assert binder == f"https://mybinder.org/v2/gh/owner/course/HEAD?urlpath=lab/tree/{in_repository}"
    assert colab == f"https://colab.research.google.com/github/owner/course/blob/main/{in_repository}"
    assert len(article.select(".cell_output img")) == source.count('"image/png": "')
    assert len(article.select("details.hide")) == source.count('"source_hidden": true')
    prose = [
        text
        for text in article.strings
        if not text.find_parent(["pre", "code"]) and not text.find_parent(class_="math")
    ]
    assert not [text for text in prose if "$" in text or "**" in text]


def test_no_model_answer_is_on_the_site(site):
    if not catalog.SOLUTIONS.is_dir():
        pytest.skip("this fork has no labs/solutions")
    assert not [path for path in site.rglob("*") if path.suffix == ".py" or "solutions" in path.parts]
    for path in catalog.SOLUTIONS.glob("*.py"):
        shown, source = (
            " ".join(parsed(site / PAGES[path.stem]).get_text().split()),
            path.read_text(encoding="utf-8"),
        )
        asked = set(
            re.findall(r'lab\.check\(\\"(\w+)', catalog.notebooks()[path.stem].read_text(encoding="utf-8"))
        )
        for statement in ast.parse(source).body:
            match statement:
                case ast.Assign(value=ast.Constant(value=str(written))) if len(written) > 80:
                    assert " ".join(written.split())[:80] not in shown, path.name
                case ast.FunctionDef(name=name) | ast.Assign(targets=[ast.Name(id=name)]) if name in asked:
                    assert " ".join(ast.get_source_segment(source, statement).split()) not in shown, name


def test_the_reference_has_every_public_name(site):
    for module, names in api.public_names().items():
        text = parsed(site / f"api/{module}.html").article.get_text()
        assert [name for name in names if not re.search(rf"\b{name}(\(| =)", text)] == []


def test_without_an_address_a_lab_offers_only_its_download():
    opening = pages.for_reading(catalog.notebooks()["fft"], "").cells[0].source
    assert "download>" in opening and "Binder" not in opening and "Colab" not in opening


def test_a_wrong_address_and_a_folder_of_other_things_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(build, "MATHJAX", tmp_path)
    with pytest.raises(ValueError, match="OWNER/REPO"):
        build.build(tmp_path / "site", 'https://github.com/a/b"><script>')
    (tmp_path / "thesis.tex").touch()
    with pytest.raises(ValueError, match="left alone"):
        build.build(tmp_path)


def test_on_a_phone_the_maths_is_typeset_the_page_fits_and_search_works(site):
    if not jupyterlab.chromium():
        pytest.skip("Chromium is not installed")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=site)
    with (
        http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server,
        sync_playwright() as playwright,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        home, strays = f"http://127.0.0.1:{server.server_port}/", []
        browser = playwright.chromium.launch(executable_path=jupyterlab.chromium(), args=jupyterlab.QUIET)
        page = browser.new_page(viewport={"width": 390, "height": 800})
        page.route(
            lambda url: not url.startswith(home),
            lambda route: (strays.append(route.request.url), route.abort()),
        )
        page.on("response", lambda response: response.ok or strays.append(response.url))
        for name in ("index.html", PAGES["mappings"], PAGES["vocoder"], PAGES["problems_z"]):
            page.goto(home + name)
            page.evaluate("window.MathJax?.startup?.promise")
            assert page.locator("mjx-container").count() >= page.locator(".math").count()
            assert page.locator("mjx-merror").count() == 0
            assert page.evaluate("document.documentElement.scrollWidth") <= 390, name
        page.goto(home + "search.html?q=prewarping")
        expect(page.locator("#search-results")).to_contain_text(
            "From the s-plane to the z-plane", timeout=30_000
        )
        server.shutdown()
    assert strays == []
