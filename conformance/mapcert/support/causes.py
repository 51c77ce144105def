"""Why the system or the TOML parser refused, in the current language."""

from mapcert.support.i18n import messages
from mapcert.support.phrasebook import Phrasebook

_ = messages(__name__)

# Python takes these from the C library, in English whatever the locale. Windows words its own errors itself.
_SYSTEM = Phrasebook(
    _("No such file or directory"),
    _("Permission denied"),
    _("Operation not permitted"),
    _("Is a directory"),
    _("Not a directory"),
    _("File exists"),
    _("Directory not empty"),
    _("File name too long"),
    _("File too large"),
    _("No space left on device"),
    _("Disk quota exceeded"),
    _("Read-only file system"),
    _("Input/output error"),
    _("Too many open files"),
    _("Too many levels of symbolic links"),
    _("Device or resource busy"),
    _("Invalid argument"),
    _("Exec format error"),
    _("Cannot allocate memory"),
    _("Address already in use"),
)

_TOML = Phrasebook(
    _("{cause} (at line {line}, column {column})"),
    _("{cause} (at end of document)"),
    _("Invalid value"),
    _("Invalid statement"),
    _("Invalid date or datetime"),
    _("Invalid hex value"),
    _("Invalid initial character for a key part"),
    _("Cannot overwrite a value"),
    _("Cannot declare {key} twice"),
    _("Cannot mutate immutable namespace {key}"),
    _("Cannot redefine namespace {key}"),
    _("Duplicate inline table key {key}"),
    _("Escaped character is not a Unicode scalar value"),
    _("Expected '=' after a key in a key/value pair"),
    _("Expected ']' at the end of a table declaration"),
    _("Expected ']]' at the end of an array declaration"),
    _("Expected newline or end of document after a statement"),
    _("Expected {character}"),
    _("Found invalid character {character}"),
    _("Illegal character {character}"),
    _("Unclosed array"),
    _("Unclosed inline table"),
    _("Unescaped {backslash} in a string"),
    _("Unterminated string"),
)


def system_cause(error: OSError) -> str:
    return _SYSTEM.translate(error.strerror or str(error))


def toml_cause(error: Exception) -> str:
    return _TOML.translate(str(error))
