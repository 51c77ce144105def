"""A running `mapcert serve`, for the tests of its page."""

import subprocess
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager


@contextmanager
def served(mapcert: Sequence[str], environment: Mapping[str, str], *options: str) -> Iterator[str]:
    """The address that it prints."""
    command = [*mapcert, "serve", "--no-browser", *options]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()
