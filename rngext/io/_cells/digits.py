"""Text that spells its values out in bits, in single digits or in hexadecimal."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import mode
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rngext.io._cells.delimited import delimited_table
from rngext.io._cells.dialect import count_up
from rngext.io._cells.table import Table, TextRows, array_table
from rngext.io._columns import choose_columns
from rngext.io._request import ReadError, Request, check_count
from rngext.io._text import line_start
from rngext.io.formats import DIGITS
from rngext.io.wording import advice, quote, short_words, top_note
from rngext.options import Advice

_MARKS = ",;:\"'[]{}()\t\xa0"
_SPACES = str.maketrans(_MARKS, " " * len(_MARKS))
_HEX_AFFIX = re.compile(r"\b0[xX](?=[0-9a-fA-F])|\\x|(?<=[0-9a-fA-F])[uUlL]{1,3}\b")
_COMMENT = re.compile(r"^[ \t]*(?:#|//).*|^unsigned int \w+ = \d+;", re.M)
_TITLE = re.compile(r"(?<![^\W_])[^\W\d_]+(?![^\W_])|[^\W\d_]{4}")
_OFFSET = re.compile(r"^[ \t]*(?:0x)?([0-9a-fA-F]{4,16})(:?)(?= |\t|$)", re.M)
# A dump's last column shows its bytes as characters.
_CHARACTERS = re.compile(r" +[|>].*")
_ROW_NUMBER = re.compile(r'^[ "]*(0|[1-9]\d*)"?[,;\t ]', re.M)
_HEAD_CHARACTERS = 2**16
_MAX_TITLES = 20


class ShortenedDumpError(ReadError):
    """A dump lacks its repeated lines, so that no format would read it."""


def digits_table(text: str, request: Request) -> Table:
    """Return the values of text in the format ``bits``, ``digits`` or ``hex``."""
    body, is_bytes = _body(text, str(request.format), request)
    request.column = None  # it has been chosen among the words
    if request.format == "hex":
        words, bits = _hexadecimal(body, is_bytes, request)
        return array_table(words, request, bits)
    _refuse_unpadded(body[:_HEAD_CHARACTERS].split(), 2 if request.format == "bits" else 10)
    digits = body.encode().translate(None, b" \n")[: request.count]
    check_count(len(digits))
    values = np.frombuffer(digits, np.uint8) - np.uint8(ord("0"))
    # Short words of one length are rows, each of which may be a draw.
    width, *others = set(map(len, body[:_HEAD_CHARACTERS].split()[:-1])) or {1}
    if request.format == "digits" and not others and width <= 10 and len(values) % width == 0:
        values = values.reshape(-1, width)
    return array_table(values, request, 1 if request.format == "bits" else None)


def _body(text: str, kind: str, request: Request) -> tuple[str, bool]:
    """Return the digits with spaces between words, and whether a dump says they are bytes."""
    alphabet, digit = DIGITS[kind]
    wrong = re.compile(f"[^{alphabet} \\n]")

    def plain(text: str) -> str:
        if kind == "bits" and "b" in text:
            text = re.sub(r"\b0b", " ", text)
        affixed = kind == "hex" and any(mark in text for mark in "xXuUlL")
        return (_HEX_AFFIX.sub(" ", text) if affixed else text).translate(_SPACES)

    if request.columns:
        line, text = _chosen_cells(text, replace(request, labels=(*alphabet, "x")))
        is_bytes = False
    else:
        line, titles = (request.skip or 0) + 1, list[str]()
        text = text[line_start(text, line) :]
        if "#" in text or "/" in text or "=" in text:
            text = _COMMENT.sub("", text)
        for top in text[:_HEAD_CHARACTERS].split("\n")[: _MAX_TITLES * (request.skip is None)]:
            if top.strip() and (_OFFSET.match(top) or not _is_title(plain(top), wrong)):
                break
            titles += [top] * bool(top.strip())
            text, line = text[len(top) + 1 :], line + 1
        request.notes += top_note(titles)
        text, is_bytes = undump(text, request)
        text = _without_row_numbers(text, request)
    body = plain(text)
    if found := wrong.search(body):
        number = body.count("\n", 0, found.start())
        shown = text[line_start(text, number + 1) :].partition("\n")[0].strip()
        raise ReadError(f"line {line + number}: {quote(found[0])} in {quote(shown)} is not {digit}")
    return body, is_bytes


def _is_title(line: str, wrong: re.Pattern[str]) -> bool:
    """Whether a line is words, rather than values with a slip in them."""
    digits = sum(map(str.isdigit, line))
    worded = any(wrong.search(word) for word in _TITLE.findall(line))
    return worded and (2 * digits < len(line.replace(" ", "")) or "=" in line or ": " in line)


def _chosen_cells(text: str, request: Request) -> tuple[int, str]:
    """Return the line on which the chosen columns begin, and the text of their cells."""
    table = delimited_table(text, request)
    rows = table.select(choose_columns(table, request))
    assert isinstance(rows, TextRows)
    lines = text[rows.start :].split("\n")
    kept = [""] * len(lines)
    for row in rows.dialect.rows(lines, 0):
        if not row.comment:
            if len(row.cells) > rows.width or len(row.cells) <= max(rows.columns):
                cause = f"it has not the {rows.width} cells of the other rows"
                raise ReadError(f"line {rows.first_line + row.line}: {cause}")
            kept[row.line] = " ".join(row.cells[i] for i in rows.columns)
    return rows.first_line, "\n".join(kept)


def _without_row_numbers(text: str, request: Request) -> str:
    lines = [line.strip() for line in text[:_HEAD_CHARACTERS].split("\n")[:12] if line]
    numbers = [match[1] if (match := _ROW_NUMBER.match(line)) else "" for line in lines]
    if len(lines) < 5 or not count_up(numbers):
        return text
    request.notes.append("left out as row numbers: column 1")
    return _ROW_NUMBER.sub("", text)


def undump(text: str, request: Request) -> tuple[str, bool]:
    """Strip a dump by xxd, hexdump or od to its values, and say whether it is xxd's."""
    lines = text[:_HEAD_CHARACTERS].split("\n")[:8]
    found = [_OFFSET.match(line) for line in lines if line.strip() not in ("", "*")]
    offsets = [match[1] for match in found if match]
    if not (offsets and found[0] and len(offsets) == len(found) and lines[0].split()[1:]):
        return text, False
    is_xxd = bool(found[0][2])
    widths = {len(word) for line in lines for word in line.split()[1:2]}
    apart = is_xxd or len(offsets[0]) not in widths
    steps = [int(b, 16) - int(a, 16) for a, b in pairwise(offsets)]
    even = len(steps) > 2 and len(set(steps[:-1])) == 1 and steps[0] > 0
    if not (apart and (even or (int(offsets[0], 16) == 0 and min(steps, default=1) > 0))):
        return text, False
    if re.search(r"^\*$", text, re.M):
        raise ShortenedDumpError("the dump has a * for repeated lines; make it again with -v")
    request.notes.append("left out the offsets of a dump")
    text = _OFFSET.sub("", text)
    return (re.sub(r"(?<=\S)  .*", "", text) if is_xxd else _CHARACTERS.sub("", text)), is_xxd


def _hexadecimal(body: str, is_bytes: bool, request: Request) -> tuple[NDArray[Any], int]:
    """Return words as wide as the widest, or bytes if that is over 64 bits, and their bits."""
    head = body[:_HEAD_CHARACTERS].split()
    if not (width := max(map(len, head), default=0)):
        raise ReadError("it holds no numbers")
    if 16 < width <= 32 and (request.modulus or 0) > 2**64:
        return np.array([int(word, 16) for word in body.split()], object), 4 * width
    if is_bytes or width > 16:
        digits = body.encode().translate(None, b" \n")
        # A word that lost its leading zeros, as by printf's %x, would bias the bytes.
        lengths = set(map(len, head[:-1]))
        if len(digits) % 2 or (len(lengths) > 1 and not any(word[0] == "0" for word in head)):
            raise ReadError("its hexadecimal digits do not make whole bytes; keep leading zeros")
        check_count(min(len(digits) // 2, request.count or len(digits)))
        request.notes.append("read as bytes")
        return np.frombuffer(bytes.fromhex(digits.decode()), np.uint8), 8
    if 2 * sum(len(word) >= width - 1 for word in head) <= len(head) and not request.support:
        raise ReadError(f"its words have from {min(map(len, head))} to {width} digits")
    size = np.min_scalar_type(16**width - 1).itemsize
    data = bytearray()
    # The words of a few megabytes at a time take little memory.
    for block in re.finditer(r"(?s).{1,4000000}\S*", body):
        if len(longest := max(words := block[0].split(), key=len, default="")) > width:
            raise ReadError(f"{quote(longest)} is longer than the words of {width} digits above")
        data += bytes.fromhex("".join([word.zfill(2 * size) for word in words]))
        check_count(request.count or len(data) // size)
    request.notes.append("read as bytes" if width == 2 else f"read as words of {4 * width} bits")
    return np.frombuffer(data, f">u{size}").astype(f"u{size}"), 4 * width


def _refuse_unpadded(words: list[str], base: int) -> None:
    """Refuse numbers whose leading zeros were dropped, so that their digits are short of zeros."""
    lengths = [len(word) for word in words[:-1] if len(word) > 1]
    is_uneven = len(set(lengths)) > 1 and (1 - 1 / base) ** len(lengths) < 1e-3
    if is_uneven and "0" in "".join(words) and not any(re.match("0.", word) for word in words):
        cause = f"its lines or words are uneven, with {min(lengths)} to {max(lengths)} digits"
        raise ReadError(cause, "none begins with 0, so print them again with their leading zeros")


def refuse_digits(text: str, request: Request, *, unreadable: bool = False) -> None:
    """Name the format of text that would be misread as decimal numbers.

    Words with 0x are read rightly as numbers, unless they have proved ``unreadable`` so.
    """
    head = text[:_HEAD_CHARACTERS]
    if len(text) > len(head) and "\n" in head:
        head = head.rpartition("\n")[0]
    if request.labels or request.tally or (request.columns and not unreadable):
        return
    trial = replace(request, notes=[], support=None, modulus=None, count=None)
    try:
        body, is_bytes = _body(head, "hex", trial)
    except ShortenedDumpError:
        raise
    except ReadError:
        return
    words = body.split()
    if len(words) > 2 and all(re.fullmatch("0b[01]+", word) for word in words):
        words = [word[2:] for word in words]
    digits = "".join(words)
    if len(digits) < (8 if unreadable else 16) or (not unreadable and re.search(r"\b0[xX]", head)):
        return
    if digits.isdigit():
        _refuse_runs(words, request)
    elif _is_hexadecimal(body):
        try:  # a single run may have been cut in the middle of a byte
            values, bits = _hexadecimal(body if words[1:] else digits[:18], is_bytes, trial)
        except ReadError:
            return
        offer = [] if request.support else short_words(values, bits)
        mend = advice("give {}" + "; " * len(offer), format="hex")
        raise ReadError("it is hexadecimal", Advice(mend, *offer))


def _refuse_runs(words: list[str], request: Request) -> None:
    """Refuse words that are runs of bits or of digits, rather than decimal numbers."""
    usual, is_bits = mode(map(len, words)), not "".join(words).strip("01")
    if is_bits and usual > 4:
        _refuse_unpadded(words, 2)
    if is_bits and (usual >= 20 or any(re.match("0.", word) for word in words)):
        raise ReadError("it holds bits, not decimal numbers", "give {}", format="bits")
    is_single = request.support is not None and 0 <= request.support[0] < request.support[-1] <= 9
    if not is_bits and usual > (3 if is_single else 39):
        raise ReadError("its digits run together", "to read each one give {}", format="digits")


def _is_hexadecimal(body: str) -> bool:
    """Whether letters are strewn among the digits, unlike exponents or a column of labels."""
    words, digits = body.split(), "".join(body.split())
    rows = [line.split() for line in body.split("\n") if line.strip()]
    columns = map("".join, zip(*rows[:-1], strict=False))
    if any(len(column) >= 30 and column.isdigit() for column in columns):
        return False
    mixed = len(set(digits)) > 12 or any(not (w.isdigit() or w.isalpha()) for w in words)
    lettered = sum(not re.fullmatch(r"\d+(?:[eEdD]\d{1,2})?", word) for word in words)
    # Of the sixteen digits, six are letters.
    share = sum(map(str.isalpha, digits)) / len(digits)
    return mixed and 0.1 < share < 0.7 and 5 * lettered > len(words)
