"""Bytes to text, whatever saved them."""

import codecs
import re

from fjsst.io.messages import quoted
from fjsst.model import InputError

_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp1255", "cp1256"]
_OTHER_ENCODINGS = ["cp932", "gb18030", "cp949", "big5", "cp850", "mac_roman"]
_SAMPLE_BYTES = 100_000
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
_CURE = "Save it as UTF-8 text, CSV or an xlsx workbook."


def decode(data: bytes, notes: list[str]) -> str:
    """The text, with "\\n" for every line ending. A guessed code page is added to `notes`."""
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise InputError(f"line {line}: This is not {encoding.upper()}. {_CURE}") from None
        text = _decode_code_page(data, notes)
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS
    if _CONTROLS.search(text, 0, _SAMPLE_BYTES):
        raise InputError(f"This is not a text file. {_CURE}")
    return text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, the zero bytes of digits and separators give the wide encodings away.
    head = data[:4096]
    zeros = [head[offset::4].count(0) * 8 > len(head) for offset in range(4)]
    if zeros[1] and zeros[2]:
        return "utf-32-be" if zeros[0] else "utf-32-le"
    if zeros[0] or zeros[1]:
        return "utf-16-be" if zeros[0] else "utf-16-le"
    return None


def _decode_code_page(data: bytes, notes: list[str]) -> str:
    words = re.findall(rb"[A-Za-z\x80-\xff]+", data[:_SAMPLE_BYTES])
    sample = b" ".join(dict.fromkeys(word for word in words if not word.isascii()))
    encoding = _likeliest_encoding(sample, data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        raise InputError(f"The encoding of this file is unknown. {_CURE}") from None
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[:_SAMPLE_BYTES])
    notes.append(
        f"The file is not UTF-8, and was read as {encoding}"
        + (f", which gives {quoted(example[0])}" if example else "")
        + ". If names look wrong, save it as UTF-8."
    )
    return text


def _likeliest_encoding(sample: bytes, data: bytes) -> str:
    # A few short names are too little for statistics: Western text needs no detector.
    western = sample.decode("cp1252", "replace")
    if not re.search(r"[^\x00-\x7f\xa0À-ÿ€°µ–—\u2018-\u201e«»·šŠ]|[À-ÿ]{3}|[a-z][À-Þ]", western):
        return "cp1252"
    from charset_normalizer import from_bytes

    for encodings in (_CODE_PAGES + _OTHER_ENCODINGS, None):
        if best := from_bytes(data[:_SAMPLE_BYTES], cp_isolation=encodings).best():
            return best.encoding
    return "cp1252"
