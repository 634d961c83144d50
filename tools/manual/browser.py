"""Read a built site in Chromium, from its files and at a phone's width. Requests to the network are refused."""

import json
import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, Route, sync_playwright

from bridgewaves.runtime.errors import InputError
from bridgewaves.site.pages import FOLDER

_WIDTH, _HEIGHT = 360, 740
_SEARCHED = "Morse index"
_READ = """async () => {
  await window.MathJax?.startup?.promise;
  const failed = (formula) => !formula.querySelector("mjx-container") || formula.querySelector("mjx-merror");
  const cause = (formula) => formula.querySelector("mjx-merror")?.dataset.mjxError ?? formula.textContent;
  const faults = [...document.querySelectorAll(".math:not(.math-wrapper)")].filter(failed)
    .map((formula) => `a formula does not render: ${cause(formula)}`);
  const article = document.querySelector("article");
  if (article.getBoundingClientRect().left + article.scrollWidth > innerWidth) faults.push("it is wider than a phone");
  for (const wrapper of document.querySelectorAll(".table-wrapper")) {
    const heading = wrapper.querySelector("th")?.textContent.trim();
    if (wrapper.scrollWidth > wrapper.clientWidth + 1) faults.push(`the table of ${heading} does not fit a phone`);
  }
  return faults;
}"""


def chromium() -> str | None:
    """Return the path of Chromium or Chrome, if one is installed."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def _choose(page: Page, name: str, choice: str) -> None:
    """Set one filter of the gallery, as a user would."""
    if name == "Equation":
        page.locator(f"input[name=Equation][value={json.dumps(choice, ensure_ascii=False)}]").check()
    elif page.locator(f"select[name={name}]").count():
        page.select_option(f"select[name={name}]", choice)


def _filter_faults(page: Page) -> Iterator[str]:
    """Each choice of each filter must leave just the cards that have it."""
    page.click("#filters summary")
    cards = page.locator(".card[data-facets]")
    facets = cards.evaluate_all("cards => cards.map(card => JSON.parse(card.dataset.facets))")
    for name in facets[0]:
        for choice in sorted({choice for card in facets for choice in card[name]}):
            _choose(page, name, choice)
            shown = cards.evaluate_all("cards => cards.map(card => card.checkVisibility())")
            if shown != [choice in card[name] for card in facets]:
                yield f"the filter {name} shows the wrong waves for {choice}"
        _choose(page, name, "")


def _search_faults(page: Page) -> Iterator[str]:
    """The search must find something, and list the manual before the pages of single waves."""
    summary = page.wait_for_selector("p.search-summary:not(:empty)")
    links = page.locator("ul.search li > a").evaluate_all(
        "links => links.map(link => link.getAttribute('href'))"
    )
    is_wave = [link.removeprefix("./").startswith(f"{FOLDER}/") for link in links]
    if not links:
        yield f"the search for {_SEARCHED} says: {summary and summary.inner_text()}"
    if is_wave != sorted(is_wave):
        yield f"the search for {_SEARCHED} lists a wave before a page of the manual"


def faults(site: Path) -> list[str]:
    """Return what is wrong on any page: a formula, its width, a script, a filter or the search."""
    if not chromium():
        raise InputError("the check needs Chromium or Chrome: install it, or set CHROMIUM to its path")
    found: list[str] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium())
        page = browser.new_page(viewport={"width": _WIDTH, "height": _HEIGHT}, offline=True)

        def note(fault: object) -> None:
            found.append(f"{page.url.removeprefix('file://')}: {fault}")

        def refuse(route: Route) -> None:
            note(f"it asks the network for {route.request.url}")
            route.abort()

        page.route(lambda url: not url.startswith(("file:", "data:")), refuse)
        page.on("pageerror", note)
        for file in sorted(path for path in site.resolve().rglob("*.html") if "_static" not in path.parts):
            is_search = file.name == "search.html" and file.parent == site.resolve()
            page.goto(file.as_uri() + (f"?q={_SEARCHED}" if is_search else ""))
            for fault in page.evaluate(_READ):
                note(fault)
            if is_search or page.locator("#filters").count():
                for fault in _search_faults(page) if is_search else _filter_faults(page):
                    note(fault)
    return found
