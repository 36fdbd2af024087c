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
_LATIN = ["cp1252", "cp1250", "cp1254", "cp1257", "cp850", "mac_roman"]
_CASED = ["cp1251", "cp1253"]
_UNCASED = ["gb2312", "gb18030", "cp932", "cp949", "big5", "cp1255", "cp1256"]
_OTHER_SCRIPT = re.compile(
    rb"[\x80-\xff]{5}|(?<![A-Za-z\x80-\xff])[\xa1-\xff]{3,4}(?![A-Za-z])"
    rb"|(?:\x83[\x40-\x96]){3}"
)  # katakana
_UNLIKELY = re.compile(
    r"[\ufffd\uff61-\uff9f\ue000-\uf8ff]"  # undefined, or hardly ever meant
    r"|[\x80-\x9f£¥§¶¯¡¿¹³¼½¾ƒ†‡\u02c6\u02dc\u201a\u201e](?=[^\W\d])|(?<=[^\W\d])[£¥¿¹ªƒ]"  # signs
    r"|[a-zß-ÿ\u03b1-\u03c9\u0430-\u044f][À-ÞŸŒŠŽ\u0391-\u03a9\u0410-\u042f]"  # mixed case
    r"|[\uac00-\ud7a3][\u4e00-\u9fff]"  # Korean that turns into Chinese
)
_STRAY_BYTE = re.compile(r"[\udc80-\udcff]")
_STRAYS_AS_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}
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
    controls = len(_CONTROLS.findall(text, 0, _SAMPLE_BYTES))
    if controls > 0.02 * min(len(text), _SAMPLE_BYTES):  # exports leave a few, binary files many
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
    head = data[:_SAMPLE_BYTES].decode("utf-8", "surrogateescape")
    strays = len(_STRAY_BYTE.findall(head))
    if 2 * strays <= len(re.findall(r"[^\x00-\x7f]", head)) > 0:
        encoding = "UTF-8 with some bytes in cp1252"
        text = data.decode("utf-8", "surrogateescape").translate(_STRAYS_AS_WESTERN)
    else:
        encoding = _likeliest_encoding(data)
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            raise InputError(f"The encoding of this file is unknown. {_CURE}") from None
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text[:_SAMPLE_BYTES])
    notes.append(
        f"The file is not valid UTF-8, and was read as {encoding}"
        + (f", which gives {quoted(example[0])}" if example else "")
        + ". If names look wrong, save it as UTF-8."
    )
    return text


def _likeliest_encoding(data: bytes) -> str:
    head = data[: data.find(b"\n", _SAMPLE_BYTES, 2 * _SAMPLE_BYTES) + 1 or 2 * _SAMPLE_BYTES]
    # A few short names are too little for statistics, so first drop what gives unlikely words.
    if not _OTHER_SCRIPT.search(head):
        return min(_LATIN, key=lambda encoding: _slips(head, encoding))
    # Cyrillic and Greek keep nearly all their letters in the top quarter of the bytes.
    top, rest = (len(re.findall(span, head)) for span in (rb"[\xc0-\xff]", rb"[\x80-\xbf]"))
    candidates = (_CASED if top > 4 * rest else []) + _UNCASED + _LATIN
    slips = {encoding: _slips(head, encoding) for encoding in candidates}
    likely = [encoding for encoding, count in slips.items() if count == min(slips.values())]
    # Small and capital letters in the right places do not come about by chance.
    likely = [encoding for encoding in likely if encoding in _CASED] or likely
    from charset_normalizer import from_bytes

    best = from_bytes(head, cp_isolation=likely).best()
    return best.encoding if best else likely[0]


def _slips(data: bytes, encoding: str) -> int:
    return len(_UNLIKELY.findall(data.decode(encoding, "replace")))
