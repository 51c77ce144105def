"""Keeps text from a delivery inert."""


def printable(text: str) -> str:
    """Control, bidirectional and undecodable characters as escapes, so that none can steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\u3000" else c.encode("unicode_escape").decode() for c in text)


def clipped(text: str, most: int) -> str:
    """Printable and of bounded length, with the end kept, since a message's point often stands there."""
    if len(text) > most:
        text = f"{text[: most * 3 // 4]} … {text[-(most // 4) :]}"
    return printable(text)
