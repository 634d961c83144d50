"""Read arrays in brackets or braces, as Python, Julia, MATLAB and Mathematica print them."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bridgewaves.inputs.arrays.cells import is_word, parse_number, refuse_elision, without_complex_gaps
from bridgewaves.inputs.arrays.variables import NUMBERS, TEXT, Header, Variables
from bridgewaves.runtime.errors import InputError

_COMMENT = re.compile(r"\(\*(?s:.*?)\*\)|[#%].*|^(?:Out|In) ?\[\d+\] ?:?=?|\\\n", re.M)
_NAME = re.compile(r"""(?:^|(?<=;))[ \t]*([A-Za-z_]\w*)[ \t]*=|["'](\w+)["']:""", re.M)
_WRAPPER = re.compile(
    r"(?:\w+\.)*(?:array|Array|matrix|Matrix|tensor)\(|(?:Float|ComplexF|Int)\d+(?=\[)|(?:Any|Real|BigFloat)(?=\[)"
    r"|(?<=\])(?:,\s*(?:dtype=[\w.'<>]+|shape=\([\d, ]*\)))*\)"
)
"""What Python and Julia print around the brackets of an array."""
_OPENING = re.compile(r"[\[{]\s*(?:[-+.\d\[{]|\(.*j\))")
"""A bracket that opens an array: a number or another bracket follows."""
_TOKEN = re.compile(r"[\[\]{}]|[^\s,\[\]{}]+|,(?=\s*,)")
_RATIO = re.compile(r"([+-]?\d{1,300})/([1-9]\d{0,299})")


def _unwrapped(text: str) -> str:
    """Return the text without comments and wrappers such as `np.array(...)`, and with a tuple turned into a list."""
    text = _WRAPPER.sub("", _COMMENT.sub("", text)).strip()
    is_tuple = text.startswith("(") and ", " in text and not re.search(r"[\[{j]", text)
    return text.translate(str.maketrans("()", "[]")) if is_tuple else text


def is_literal(text: str) -> bool:
    """Whether the numbers are in brackets. Brackets in the title of a table do not count."""
    if "[" not in text and "{" not in text and not text.lstrip().startswith("("):
        return False
    text = _unwrapped(text)
    unclosed = sum(map(text.count, "[{")) > sum(map(text.count, "]}"))
    last = text.rpartition("\n")[2]
    closes = last.rstrip(';,"').endswith(("]", "}")) and " rows x " not in last
    return bool(_OPENING.search(text)) and (unclosed or closes or bool(_NAME.match(last)))


def open_literal(text: str, path: Path) -> Variables:
    """Return the variables of a text: its one array, or the arrays and numbers that it assigns to names."""
    text = _unwrapped(text)
    if re.match(r"""\{\s*["']\w+["']:""", text) and text.endswith("}"):  # a dictionary
        text = text[1:-1]
    lead, *parts = _NAME.split(text)
    named = {
        plain or quoted: body.strip() for plain, quoted, body in zip(parts[::3], parts[1::3], parts[2::3])
    }
    title, *unnamed = re.split(r'^(?:[^\W\d][\w ]*:)?[ "]*(?=[\[{])', lead, maxsplit=1, flags=re.M)
    if unnamed and named or len(named) < len(parts) // 3:
        raise InputError(f"{path} holds several arrays or values without names of their own: keep one")
    if any(line.strip() and not any(map(is_word, line.split())) for line in title.split("\n")):
        raise InputError(f"{path} has numbers both outside and inside brackets: keep one array")
    if unnamed:
        return Variables.unnamed(path, lambda: _array(unnamed[0].replace('"', ""), path))
    arrays = {name: _array(body, path) for name, body in named.items() if _OPENING.match(body)}
    if not arrays:
        raise InputError(f"{path} has words before its brackets: keep only `[...]` or `name = [...]`")
    for name, body in named.items():
        if (number := parse_number(body.rstrip(";, \n"))) is not None:
            arrays[name] = np.array([number])
    headers = {
        name: Header(arrays[name].shape, NUMBERS) if name in arrays else Header((), TEXT) for name in named
    }
    return Variables(path, headers, arrays.__getitem__)


def _array(text: str, path: Path) -> NDArray[Any]:
    """Return the array that one pair of outer brackets holds, as nested lists or in the rows of MATLAB and Julia."""
    is_script = text.endswith("];")
    if is_script:  # here three dots continue a line
        text = re.sub(r"(?<=[\d.,;\[]) *\.\.\.[ \t]*\n", " ", text)
    refuse_elision(text, path)
    text = without_complex_gaps(text.rstrip(";, \n"))
    if re.fullmatch(r"\[[^\[\]{}]*\]", text) and (";" in text or is_script or text.startswith("[\n")):
        text = _as_nested_lists(re.sub(r",\s*\n", ",", text[1:-1]), path)
        return np.moveaxis(pages, 0, -1) if len(pages := _read_nested_lists(text, path)) > 1 else pages[0]
    return _read_nested_lists(text, path)


def _as_nested_lists(text: str, path: Path) -> str:
    """Rewrite the rows of MATLAB and Julia as nested lists. A row ends at `;` or with the line, a page at `;;;`."""
    pages = re.sub(r";;+\s*$", "", text).split(";;;")
    if any(";;" in page for page in pages):
        raise InputError(f'{path} joins columns with `;;`: in Julia, `writedlm("a.txt", a)`')
    rows = ([f"[{row}]" for row in re.split(r"[;\n]", page) if row.strip()] for page in pages)
    return "[" + "".join(f"[{''.join(page)}]" for page in rows) + "]"


def _read_nested_lists(text: str, path: Path) -> NDArray[Any]:
    """Return the array of nested lists. Several outermost lists are the rows of one."""
    stack: list[list[Any]] = [[]]
    if text.count("[") + text.count("{") > text.count("]") + text.count("}"):
        raise InputError(f"{path} is cut off: a bracket is never closed. Save or copy it again")
    for token in _TOKEN.findall(text):
        if token in "[{":
            stack[-1].append([])
            stack.append(stack[-1][-1])
        elif len(stack) == 1:
            raise InputError(
                f"{path}: {token[:40]!r} stands outside the brackets: keep the whole array, and no more"
            )
        elif token in "]}":
            stack.pop()
        elif ratio := _RATIO.fullmatch(token):
            stack[-1].append(int(ratio[1]) / int(ratio[2]))
        elif (value := parse_number(token)) is not None and token != ",":
            stack[-1].append(value)
        else:
            raise InputError(
                f"{path}: {token[:40]!r} is not a finite number: write one such as -1.5e-3 there"
            )
    try:
        array = np.array(stack[0] if len(stack[0]) > 1 else stack[0][0], dtype=complex)
    except ValueError:
        raise InputError(f"{path}: the rows in its brackets differ in length: give all the same") from None
    Header(array.shape, NUMBERS).check(str(path))
    return array
