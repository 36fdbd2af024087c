"""Users' text, made safe for where it is shown."""

import re

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit finds emoji, icons and bare links after Markdown has removed the backslashes.
_SHORTCODE_OR_LINK = re.compile(r"(:(?=\S)|@|(?<=www)(?=\.))", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Text that Streamlit's Markdown shows as it is: for messages, labels and captions."""
    unlinked = _SHORTCODE_OR_LINK.sub(rf"\1{_WORD_JOINER}", str(text))
    return _PUNCTUATION.sub(r"\\\1", unlinked).replace("\n", "  \n")


def file_stem(*names: str) -> str:
    """A name for a download, without its extension, that every system accepts."""
    return re.sub(r"[^\w]+", "-", " ".join(names)).strip("-")[:80] or "schedule"
