"""The Markdown of the gallery, and of the page of each wave. A user's words are never taken for markup."""

import json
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
from bridgewaves.report.words import setting, stability_cells
from bridgewaves.runtime.files import printable
from bridgewaves.site import pictures
from bridgewaves.site.waves import Wave

FOLDER = "waves"
_CAPTIONS = {
    "depth": "The proven depth or height along the curve",
    "surface": "The approximation as a surface",
    "top": "The approximation from above",
    "section": "The approximation along the first axis",
    "decay": "The decay of the coefficients",
    "spectrum": "What is proved of the spectrum of the linearized flow",
}


def _literal(text: str) -> str:
    return re.sub(f"[{re.escape(string.punctuation)}]", r"\\\g<0>", printable(text))


def _image(source: str, description: str, size: Sequence[int]) -> str:
    return f'<img src="{source}" alt="{description}" width="{size[0]}" height="{size[1]}" loading="lazy">'


def _figures(wave: Wave, views: Sequence[str]) -> str:
    images = (_image(f"../{pictures.address(wave, x)}", _CAPTIONS[x], pictures.PIXELS) for x in views)
    return f'<div class="views">{"".join(images)}</div>'


def _counts(claims: Stability) -> str:
    rows = [
        [class_name(parity), str(least), "not proved" if most is None else str(most)]
        + [str(claims.facts.kernel(parity))]
        for parity, (least, most) in claims.facts.counts.items()
    ]
    return as_markdown(["class", "negative, at least", "not positive, at most", "kernel, at least"], rows)


def _spectrum(wave: Wave, claims: Stability) -> Iterator[str]:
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
            yield f"The linearized flow has an eigenvalue in {_literal(stability_cells(claims)['eigenvalue'])}."
        yield _figures(wave, ["spectrum"])


def _argument(path: Path) -> str:
    return shlex.quote(f"./{path}" if str(path).startswith("-") else str(path))


def _proving(wave: Wave) -> tuple[str, str]:
    """A sentence and the flags that prove the wave again."""
    certificate = wave.certificate
    if wave.entries:
        return "from its entry", f"{_argument(wave.entries)} {_flag('--entry', certificate.name)}"
    flags = ["--from", _argument(wave.file), "--method", certificate.proof.method]
    if claims := certificate.stability:
        flags += ["--flow", claims.flow] if claims.flow else ["--stability"]
    return "from its own coefficients", " ".join(flags)


def _flag(flag: str, value: str) -> str:
    return f"{flag}{'=' if value.startswith('-') else ' '}{shlex.quote(value)}"


def _commands(wave: Wave) -> Iterator[str]:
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


def _summary(wave: Wave) -> list[str]:
    facets, certificate = wave.facets, wave.certificate
    return [
        f"{facets['Equation'][0]}; {facets['Domain'][0]}",
        setting(certificate.problem),
        f"radius {to_text(certificate.radius)}{_index(certificate)}",
    ]


def _index(certificate: Certificate) -> str:
    indices = {span.morse_index for span in certificate.stability.each} if certificate.stability else set()
    return f", Morse index {indices.pop()}" if len(indices) == 1 and None not in indices else ""


def _badges(wave: Wave) -> str:
    return " ".join(f'<span class="verdict {x.replace(" ", "-")}">{x}</span>' for x in wave.facets["Verdict"])


def wave_page(wave: Wave) -> str:
    certificate = wave.certificate
    parts = [
        f"---\norphan: true\n---\n\n# {_literal(certificate.name.strip() or wave.page)}",
        f"<p>{_badges(wave)} {escape(printable('; '.join(_summary(wave))))}</p>",
        _figures(wave, [view for view in pictures.views(certificate) if view != "spectrum"]),
    ]
    if at := pictures.middle(certificate):
        parts.append(f"The wave in the pictures is that at {_literal(certificate.problem.parameter)} = {at}.")
    parts += ["## Theorem", theorem.as_markdown(certificate)]
    if certificate.stability:
        parts += _spectrum(wave, certificate.stability)
    return "\n\n".join([*parts, *_commands(wave)]) + "\n"


def _filter(label: str, waves: Sequence[Wave]) -> str:
    choices = sorted({choice for wave in waves for choice in wave.facets[label]})
    options = "".join(f'<option value="{escape(x)}">{escape(x)}</option>' for x in choices)
    return f'<label>{label}<select name="{label}"><option value="">any</option>{options}</select></label>'


def _card(wave: Wave) -> str:
    image = _image(pictures.address(wave, pictures.THUMBNAIL), "", pictures.SMALL_PIXELS)
    lines = "".join(f"<small>{escape(printable(line))}</small>" for line in _summary(wave))
    return (
        f'<a class="card" href="{FOLDER}/{wave.page}.html" data-facets="{escape(json.dumps(wave.facets))}">{image}'
        f"<strong>{escape(printable(wave.certificate.name))}</strong>{lines}<span>{_badges(wave)}</span></a>"
    )


def gallery_page(waves: Sequence[Wave]) -> str:
    filters = "".join(_filter(label, waves) for label in waves[0].facets)
    parts = [
        "---\nnosearch: true\nhide-toc: true\n---\n\n# Gallery",
        "Each picture leads to a theorem. It shows the approximation, from above or as a graph. "
        "Blue is below 0, and red is above.",
        f'<form id="filters">{filters}<output>{len(waves)} of {len(waves)}</output></form>',
        '<div class="cards">\n' + "\n".join(map(_card, waves)) + "\n</div>",
    ]
    return "\n\n".join(parts) + "\n"
