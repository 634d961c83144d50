"""Every link, image and script of a built site leads to a file of the site, and to a place in it."""

from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import BeautifulSoup


def faults(site: Path) -> list[str]:
    """Return a line for each broken link, and for each thing that a page would fetch from the network."""
    pages = {file: BeautifulSoup(file.read_bytes(), "html.parser") for file in site.resolve().rglob("*.html")}
    pages = {file: page for file, page in pages.items() if "_static" not in file.parts}
    places = {file: {"", *(str(x["id"]) for x in page.select("[id]"))} for file, page in pages.items()}
    found = [] if pages else [f"{site} holds no page: run make docs"]
    for file, page in pages.items():
        for element in page.select("a[href], link[href], [src]"):
            link = urlsplit(address := str(element.get("href") or element.get("src")))
            if link.scheme or link.netloc:
                if element.name != "a":
                    found.append(f"{file}: {address} would be fetched from the network")
                continue
            target = (file.parent / unquote(link.path)).resolve() if link.path else file
            is_inside = target.is_file() and target.is_relative_to(site.resolve())
            if not is_inside or unquote(link.fragment) not in places.get(target, {""}):
                found.append(f"{file}: the link to {address} is broken")
    return found
