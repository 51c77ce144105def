"""Finds the report of a crash in what a reader has printed, and tells one bug from another by its stack."""

import re
from dataclasses import dataclass
from itertools import takewhile

MAX_REPORT = 20_000
FRAMES = 3
_SANITISER = re.compile(r"^.*?(?:ERROR|WARNING): (\w+Sanitizer): ([\w-]+(?: memory leaks)?)", re.MULTILINE)
_UNDEFINED = re.compile(r"^(.*?:\d+)(?::\d+)?: runtime error: ", re.MULTILINE)
# These runtimes end a crashed program with exit code 1, which would pass for a rejection.
_RUNTIME = re.compile(r'^Traceback \(most recent call last\):|^Exception in thread "|^Node\.js v\d', re.MULTILINE)
_FRAME = re.compile(r"^ +#(\d+) 0x[0-9a-f]+ +(?:in (.+?) +)?(\(\S+\+0x[0-9a-f]+\)|\S+)(?: \(BuildId.*)?$", re.MULTILINE)
_OF_THE_RUNTIME = re.compile(
    r"^_*(interceptor|asan|ubsan|lsan|msan|sanitizer|libc_|start$)|libsanitizer|compiler-rt|lib[a-z]*san\.|libc\.so"
)
_PYTHON_FRAME = re.compile(r'^ +File "(.*)", line (\d+), in (.+)$', re.MULTILINE)


@dataclass(frozen=True)
class CrashReport:
    summary: str
    """The kind of bug and its place. The same bug gives the same summary on any map."""
    text: str
    is_of_a_sanitiser: bool


def find_report(errors: str) -> CrashReport | None:
    sanitiser, undefined = _SANITISER.search(errors), _UNDEFINED.search(errors)
    if undefined and not (sanitiser and sanitiser.start() < undefined.start()):
        summary = f"UndefinedBehaviorSanitizer: {_without_folders(undefined[1])}"
        return CrashReport(summary, errors[undefined.start() :][:MAX_REPORT], True)
    if sanitiser:
        text = errors[sanitiser.start() :][:MAX_REPORT]
        return CrashReport(" ".join([f"{sanitiser[1]}: {sanitiser[2]}", *_stack(text)]), text, True)
    if runtime := _RUNTIME.search(errors):
        places = [f"{name} ({_without_folders(file)}:{line})" for file, line, name in _PYTHON_FRAME.findall(errors)]
        text = errors if runtime[0].startswith("Node") else errors[runtime.start() :]
        return CrashReport("".join(places[-1:]), text[-MAX_REPORT:], False)
    return None


def _stack(report: str) -> list[str]:
    """The innermost frames of its first stack that are the reader's own: only the first with its line."""
    first = takewhile(lambda numbered: int(numbered[1][0]) == numbered[0], enumerate(_FRAME.findall(report)))
    frames = [frame[1:] for _index, frame in first if not any(map(_OF_THE_RUNTIME.search, frame[1:]))]
    # A function that the sanitiser stands in for, such as strlen, has no source.
    frames = [frame for frame in frames if "+0x" not in frame[1]] or frames
    words = []
    for function, place in frames[:FRAMES]:
        where = re.sub(r"(:\d+):\d+$", r"\1", _without_folders(place.strip("()")))
        words.append(f"< {function or where}" if words else f"in {function} ({where})" if function else f"at {where}")
    return words


def _without_folders(place: str) -> str:
    return re.sub(r".*[/\\]", "", place)
