"""The errors that users see."""

from collections.abc import Iterable
from difflib import get_close_matches

from mapcert.support.i18n import Text, messages

_ = messages(__name__)


class CannotRun(Exception):
    """The work could not be done, so there is no verdict. The command line exits with 2."""

    def __init__(self, reason: Text, advice: Iterable[Text] = ()) -> None:
        super().__init__(str(reason))
        self.advice = tuple(map(str, advice))
        """Further lines, such as a profile to try."""


class MachineFailed(CannotRun):
    """Memory, the disk or the cluster gave out. That says nothing of the input, so it never counts as a refusal."""


def is_out_of_memory(error: Exception) -> bool:
    """Native libraries say it in their own ways."""
    signs = ("can't start new thread", "launch worker thread", "bad_alloc", "failed to map segment")
    return isinstance(error, MemoryError) or any(sign in str(error) for sign in signs)


def did_you_mean(name: str, known: Iterable[str]) -> Text:
    """A sentence to append to a message about an unknown name; empty when nothing is close."""
    close = get_close_matches(name, list(known), n=1)
    return _(" Did you mean {name}?", name=close[0]) if close else ""
