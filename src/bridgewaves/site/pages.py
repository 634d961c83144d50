"""The Markdown of the page of one wave. A user's words are never taken for markup."""

import re
import shlex
import string
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path

from bridgewaves.certificate.certificate import Certificate
from bridgewaves.certificate.stability import Stability
from bridgewaves.problem.exact import interval_text, to_text
from bridgewaves.proof.stability.verdict import class_name
from bridgewaves.report import theorem
from bridgewaves.report.tables import as_markdown
from bridgewaves.report.words import domain_name, setting, stability_cells
from bridgewaves.runtime.files import printable
from bridgewaves.site import equations, pictures
from bridgewaves.site.waves import GalleryWave

FOLDER = "waves"
_CAPTIONS = {
    "depth": "The proven depth or height along the curve",
    "surface": "The approximation as a surface",
    "top": "The approximation from above",
    "section": "The approximation along the first axis",
    "decay": "The decay of the coefficients",
    "spectrum": "What is proved of the spectrum of the linearized flow",
}


def literal(text: str) -> str:
    """Return Markdown that shows just this text, so that a name such as `a*b*` is not taken for markup."""
    return re.sub(f"[{re.escape(string.punctuation)}]", r"\\\g<0>", printable(text))


def image(source: str, description: str, size: Sequence[int]) -> str:
    """Return the HTML of a picture. With its size in pixels known, the page does not jump as it loads."""
    return f'<img src="{source}" alt="{description}" width="{size[0]}" height="{size[1]}" loading="lazy">'


def _figures(wave: GalleryWave, views: Sequence[str]) -> str:
    """Return the HTML of some pictures of a wave, side by side."""
    images = (
        image(f"../{pictures.address(wave, view)}", _CAPTIONS[view.partition("-")[0]], pictures.PIXELS)
        for view in views
    )
    return f'<div class="views">{"".join(images)}</div>'


def _counts(claims: Stability) -> str:
    """Return the Markdown table of the proved numbers of eigenvalues, with a row for each parity class."""
    rows = [
        [class_name(parity), str(least), "not proved" if most is None else str(most)]
        + [str(claims.facts.kernel(parity))]
        for parity, (least, most) in claims.facts.counts.items()
    ]
    return as_markdown(["class", "negative, at least", "not positive, at most", "kernel, at least"], rows)


def _spectrum(wave: GalleryWave, claims: Stability) -> Iterator[str]:
    """Yield the paragraphs, tables and picture of the section on the spectrum, as Markdown."""
    yield "## Spectrum"
    yield (
        "The eigenvalues of the self-adjoint operator of the theorem, in each parity class. "
        "A class has one letter for each axis: e for even, o for odd, n for no symmetry."
    )
    for span in claims.each:
        if span.span:
            yield f"For every value of the parameter in {interval_text(span.span)}:"
        yield _counts(span)
    if "spectrum" in pictures.views(wave.certificate):
        if claims.facts.growth:
            yield f"The linearized flow has an eigenvalue in {literal(stability_cells(claims)['eigenvalue'])}."
        yield _figures(wave, ["spectrum"])


def _argument(path: Path) -> str:
    """A path as a word of the shell, which no command takes for an option.

    The page's commands are there to be pasted, whatever the file is called.
    """
    return shlex.quote(f"./{path}" if str(path).startswith("-") else str(path))


def _proving(wave: GalleryWave) -> tuple[str, str]:
    """Return the words for where a new proof of the wave starts, and the arguments of `prove` that make it."""
    certificate = wave.certificate
    if wave.entries:
        return "from its entry", f"{_argument(wave.entries)} {_flag('--entry', certificate.name)}"
    flags = ["--from", _argument(wave.file), "--method", certificate.proof.method]
    if claims := certificate.stability:
        flags += ["--flow", claims.flow] if claims.flow else ["--stability"]
    return "from its own coefficients", " ".join(flags)


def _flag(flag: str, value: str) -> str:
    """An option with its value, which may itself begin with a minus sign."""
    return f"{flag}{'=' if value.startswith('-') else ' '}{shlex.quote(value)}"


def _commands(wave: GalleryWave) -> Iterator[str]:
    """Yield the paragraphs of the section that says how to prove, audit and check the wave."""
    start, flags = _proving(wave)
    file = _argument(wave.file)
    yield "## Check it"
    yield (
        f'This page was made from <a href="{wave.page}.json" download>the certificate</a> after the quick audit, '
        "which recomputes no bound."
    )
    for words, command in (
        (f"Prove it again, {start}:", f"bridgewaves prove {flags} -o fresh.json"),
        ("Recompute every bound of the certificate:", f"bridgewaves audit {file}"),
        ("Check it with the second implementation, in a checkout:", f"python certificates/check.py {file}"),
    ):
        yield f"{words}\n\n~~~sh\n{printable(command)}\n~~~"


def summary(wave: GalleryWave) -> list[str]:
    """Return three lines of HTML: the equation; the domain and the parameters; the radius and any Morse index.

    They are the caption of the wave's card in the gallery, and the last two also head its page.
    """
    certificate, problem = wave.certificate, wave.certificate.problem
    details = setting(problem)
    if not problem.circles:  # "plane" says all that "L = (inf, inf)" does
        details = details.replace(problem.domain, "").replace(", , ", ", ").strip(", ")
    return [
        equations.BRIDGE if problem.is_bridge else equations.typeset(problem),
        escape(printable(", ".join(filter(None, [domain_name(problem), details])))),
        f"radius {to_text(certificate.radius)}{_morse_index(certificate)}",
    ]


def _morse_index(certificate: Certificate) -> str:
    """The words on the Morse index, if one is proved and it is the same all along a branch."""
    indices = {span.morse_index for span in certificate.stability.each} if certificate.stability else set()
    return f", Morse index {indices.pop()}" if len(indices) == 1 and None not in indices else ""


def badges(wave: GalleryWave) -> str:
    """Return the HTML of a badge for each verdict. A wave whose stability was not examined has none."""
    return " ".join(f'<span class="verdict {x.replace(" ", "-")}">{x}</span>' for x in wave.facets["Verdict"])


def wave_page(wave: GalleryWave) -> str:
    """Return the page of a wave: its pictures, its theorem, its spectrum, and the commands that check it."""
    certificate = wave.certificate
    parts = [
        f"---\norphan: true\n---\n\n# {literal(certificate.name.strip() or wave.page)}",
        f"<p>{badges(wave)} {'; '.join(summary(wave)[1:])}</p>",
        _figures(wave, [view for view in pictures.views(certificate) if view != "spectrum"]),
    ]
    if at := pictures.middle(certificate):
        parts.append(f"The wave in the pictures is that at {literal(certificate.problem.parameter)} = {at}.")
    parts += ["## Theorem", theorem.as_markdown(certificate)]
    if certificate.stability:
        parts += _spectrum(wave, certificate.stability)
    return "\n\n".join([*parts, *_commands(wave)]) + "\n"
