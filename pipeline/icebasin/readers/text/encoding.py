"""Finding the encoding of a text file from its first bytes."""

import codecs
import re

from icebasin.findings import InputError, error
from icebasin.readers.options import ReadOptions

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# The letters that stand alone in Russian, as a unit, a preposition or a label.
_LONE_CYRILLIC = "смтчгвкиоуАБВГДКМНСТ".encode("cp1251")


def find_encoding(head: bytes, options: ReadOptions) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding
    if options.encoding in ("utf-16", "utf-32"):
        byte_order = "-be" if head.startswith(b"\0") else "-le"
        return options.encoding + byte_order
    if options.encoding:
        return options.encoding

    start = head[:2000]
    utf16 = _unmarked_utf16(start)
    text = start.decode(utf16 or "latin-1", "replace").rstrip("\0")
    control_characters = re.findall(r"[\x00-\x08\x0e-\x19]", text)
    if len(control_characters) > 0.02 * len(start) + 2:
        raise InputError(error("binary_unknown"))
    if utf16:
        return utf16
    if _is_mostly_utf8(head):
        return "utf-8"
    return _code_page(head)


def _unmarked_utf16(start: bytes) -> str | None:
    """In UTF-16, every other byte of digits and Latin letters is zero."""
    even_zeros = start[::2].count(0)
    odd_zeros = start[1::2].count(0)
    many = 0.15 * len(start)
    few = 0.02 * len(start)
    if even_zeros > many and odd_zeros < few:
        return "utf-16-be"
    if odd_zeros > many and even_zeros < few:
        return "utf-16-le"
    return None


def _is_mostly_utf8(head: bytes) -> bool:
    decoded = codecs.getincrementaldecoder("utf-8")("replace").decode(head)
    faults = decoded.count("\ufffd")
    if not faults:
        return True
    sound_letters = re.findall("[^\0-\x7f\ufffd]", decoded)
    return len(sound_letters) > 3 * faults


def _code_page(head: bytes) -> str:
    """Cyrillic letters make whole words, while Western accents stand among plain letters."""
    letters = {"cp1251": 0, "cp1252": 0, "cp866": 0}
    for word in set(re.findall(rb"[A-Za-z\x80-\x9f\xa1-\xaf\xc0-\xff]+", head)):
        non_ascii = sum(byte >= 0x80 for byte in word)
        letters[_code_page_of_word(word)] += non_ascii
    if any(letters.values()):
        return max(letters, key=lambda page: letters[page])
    if b"\xb9" in head:  # № is commoner than ¹
        return "cp1251"
    return "cp1252"


def _code_page_of_word(word: bytes) -> str:
    if len(word) > 2 and min(word) >= 0x80 and max(word) < 0xF2:
        # DOS has most of its Cyrillic letters below where Windows has its own.
        dos_letters = sum(byte < 0xB0 for byte in word)
        if 2 * dos_letters >= len(word):
            return "cp866"
    if len(word) == 1:
        return "cp1251" if word in _LONE_CYRILLIC else "cp1252"
    if min(word) >= 0xC0 or re.search(rb"[\xc0-\xff]{3}", word):
        return "cp1251"
    return "cp1252"
