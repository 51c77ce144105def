"""Commands for the user to copy."""

import re
import shlex
import sys
from collections.abc import Iterable


def command(words: Iterable[object]) -> str:
    """Quoted for this system's shell."""
    texts = map(str, words)
    return " ".join(map(_quoted_for_windows, texts)) if sys.platform == "win32" else shlex.join(texts)


def _quoted_for_windows(word: str) -> str:
    """subprocess quotes only for spaces, but cmd also acts on characters such as & and (."""
    if re.fullmatch(r"[\w.:/\\=+-]+", word):
        return word
    # Backslashes are plain unless a quote follows them.
    escaped = re.sub(r'(\\*)("|\Z)', lambda run: run[1] * 2 + ('\\"' if run[2] else ""), word)
    return f'"{escaped}"'
