"""Finds the report of a crash in what a reader has printed, and tells one bug from another by its stack."""

import re
from dataclasses import dataclass
from itertools import dropwhile, takewhile

MAX_REPORT = 20_000
FRAMES = 3
_SANITISER = re.compile(
    r"^.*?(?:ERROR|WARNING): (\w+Sanitizer): (?:attempting )?([\w-]+(?: memory leaks)?)", re.MULTILINE
)
_UNDEFINED = re.compile(r"^(.*?:\d+|<unknown>)(?::\d+)?: runtime error: ", re.MULTILINE)
_NEXT_REPORT = re.compile(r"Sanitizer: |: runtime error: ")
_OF_A_TERMINAL = re.compile(r"\x1b\[[\d;]*m|\r")
# These runtimes end a crashed program with exit code 1, which would pass for a rejection.
_RUNTIME = re.compile(r'^Traceback \(most recent call last\):|^Exception in thread "|^Node\.js v\d', re.MULTILINE)
_FRAME = re.compile(r"^ +#(\d+) 0x[0-9a-f]+ +(?:in (.+?) +)?(\(\S+\+0x[0-9a-f]+\)|\S+)(?: \(BuildId.*)?$", re.MULTILINE)
_OF_THE_RUNTIME = re.compile(
    r"^_*(interceptor|asan|ubsan|lsan|msan|sanitizer|libc_|start$)|libsanitizer|compiler-rt|lib[a-z]*san\.|libc\.so"
)
# Functions that clang's sanitisers stand in for. They have no source, but nor has a library built without -g.
_STAND_IN = re.compile(
    r"(str|wcs|mem)n?[a-z]{3,5}$|([mc]|re)alloc$|f?(free|read|write|puts|gets)$|\w*(printf|scanf)|operator (new|del)"
    r"|MemcmpInterceptor|StrtolFixAndCheck"
)
_PYTHON_FRAME = re.compile(r'^ +File "(.*)", line (\d+), in (.+)$', re.MULTILINE)


@dataclass(frozen=True)
class CrashReport:
    summary: str
    """The kind of bug and its place. The same bug gives the same summary on any map."""
    text: str
    is_of_a_sanitiser: bool


def find_report(errors: str, output: str = "") -> CrashReport | None:
    """A sanitiser's report counts on standard output too, where a wrapper or a board's console may have put it."""
    if report := _of_a_sanitiser(errors) or _of_a_sanitiser(output):
        return report
    if runtime := _RUNTIME.search(errors):
        places = [f"{name} ({_without_folders(file)}:{line})" for file, line, name in _PYTHON_FRAME.findall(errors)]
        text = errors if runtime[0].startswith("Node") else errors[runtime.start() :]
        return CrashReport("".join(places[-1:]), text[-MAX_REPORT:], False)
    return None


def _of_a_sanitiser(printed: str) -> CrashReport | None:
    """Undefined behaviour lets a program go on, and must not hide another bug that ends it."""
    if "Sanitizer" not in printed and "runtime error" not in printed:
        return None
    printed = _OF_A_TERMINAL.sub("", printed)
    fatal, undefined = _SANITISER.search(printed), _UNDEFINED.search(printed)
    place = _without_folders(undefined[1]) if undefined else ""
    if fatal:
        text = printed[fatal.start() :][:MAX_REPORT]
        summary = " ".join([f"{fatal[1]}: {fatal[2]}", *_stack(text)])
        if not undefined or not (fatal[1] == "LeakSanitizer" or f"({place})" in summary):
            return CrashReport(summary, text, True)
    if not undefined:
        return None
    text = printed[undefined.start() :][:MAX_REPORT]
    # Where it has no stack of its own, the next one is another report's.
    own = _NEXT_REPORT.split(text.partition("\n")[2], maxsplit=1)[0]
    return CrashReport(" ".join([f"UndefinedBehaviorSanitizer: {place}", *_stack(own)[1:]]), text, True)


def _stack(report: str) -> list[str]:
    """The innermost frames of its first stack that are the reader's own: only the first with its line."""
    first = takewhile(lambda numbered: int(numbered[1][0]) == numbered[0], enumerate(_FRAME.findall(report)))
    frames = [frame[1:] for _index, frame in first if not any(map(_OF_THE_RUNTIME.search, frame[1:]))]
    frames = list(dropwhile(lambda frame: "+0x" in frame[1] and _STAND_IN.match(frame[0]), frames))
    words: list[str] = []
    for function, place in frames[:FRAMES]:
        where = re.sub(r"(:\d+):\d+$", r"\1", _without_folders(place.strip("()")))
        words.append(f"< {function or where}" if words else f"in {function} ({where})" if function else f"at {where}")
    return words


def _without_folders(place: str) -> str:
    return re.sub(r".*[/\\]", "", place)
