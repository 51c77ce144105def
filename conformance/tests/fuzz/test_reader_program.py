"""How a reader is run, and what its ending means."""

import os
import sys

import psutil
import pytest

from mapcert.fuzz.readers import program
from mapcert.fuzz.readers.program import Answer, Program
from mapcert.support.errors import CannotRun
from tests.fuzz.running import python_command


def response(code, path, timeout=60):
    return Program.from_command(python_command("-c", code), timeout).run(path)


@pytest.mark.parametrize(
    ("code", "answer"),
    [
        ("pass", Answer.ACCEPTED),
        ("import sys; sys.exit('bad CRC')", Answer.REJECTED),
        ("import sys; sys.exit(2)", Answer.CRASHED),
        ("import os; os.abort()", Answer.CRASHED),
        ("[][0]", Answer.CRASHED),
        ("import sys; sys.exit('==7==ERROR: AddressSanitizer: heap-buffer-overflow')", Answer.CRASHED),
        ("import sys; sys.exit(len(sys.stdin.read()))", Answer.ACCEPTED),
    ],
)
def test_only_a_clean_exit_with_1_is_a_rejection(code, answer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert response(code, tmp_path).answer is answer


def test_no_shell_sees_the_path(tmp_path):
    path = tmp_path / "a b; $HOME `x` 'y'"
    assert response("import sys; print(sys.argv[1:])", path).output.decode().strip() == repr([str(path)])


def test_a_flood_of_output_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(program, "MAX_OUTPUT", 10**6)
    stopped = response("import time; print('x' * 2_000_000, flush=True); time.sleep(600)", tmp_path)
    assert (stopped.answer, str(stopped.cause)) == (Answer.HUNG, "more than 1 MB of output")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux hands orphans over")
@pytest.mark.parametrize(("ending", "answer"), [("pass", Answer.ACCEPTED), ("time.sleep(600)", Answer.HUNG)])
def test_no_process_is_left_behind(ending, answer, tmp_path):
    code = (
        "import subprocess, sys, time\n"
        "sleepers = [subprocess.Popen(['sleep', '600'], start_new_session=alone) for alone in (False, True)]\n"
        "with open(sys.argv[1], 'w') as file: print(*(each.pid for each in sleepers), file=file)\n"
    )
    assert response(code + ending, tmp_path / "pids", 3 if answer is Answer.HUNG else 60).answer is answer
    assert [psutil.pid_exists(int(pid)) for pid in (tmp_path / "pids").read_text().split()] == [False, False]


@pytest.mark.parametrize(
    ("command", "message"),
    [("loader", "needs {}"), ("", "needs {}"), ("no-such-loader {}", "no program"), ("loader '{}", "cannot be split")],
)
def test_a_command_that_cannot_work_is_refused(command, message):
    with pytest.raises(CannotRun, match=message):
        Program.from_command(command, 1)


@pytest.mark.parametrize(
    ("name", "message"), [("json", "module:function"), ("json:lods", "lods"), ("os:sep", "not a function")]
)
def test_a_function_that_cannot_work_is_refused(name, message):
    with pytest.raises(CannotRun, match=message):
        Program.from_function(name, 1)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no execute bit")
def test_a_file_that_is_no_program(tmp_path):
    (tmp_path / "loader").write_bytes(b"\0")
    (tmp_path / "loader").chmod(0o700)
    with pytest.raises(CannotRun, match="cannot be started"):
        Program.from_command(f"{tmp_path / 'loader'} {{}}", 1).run(tmp_path)


def frames(*places):
    return "".join(f"    #{index} 0x55d0 in {place}\n" for index, place in enumerate(places))


OVERFLOW = "==7==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x19\n"
UNDEFINED = "src/r.c:5:13: runtime error: signed integer overflow\n"


@pytest.mark.parametrize(
    ("errors", "summary"),
    [
        (UNDEFINED + frames("add r.c:5:13", "left r.c:6:1", "main r.c:9"), "r.c:5 < left < main"),
        (UNDEFINED + OVERFLOW + frames("count r.c:4:26", "main r.c:9"), "heap-buffer-overflow in count (r.c:4) < main"),
        (UNDEFINED + OVERFLOW + frames("add r.c:5:13", "main r.c:9"), "r.c:5"),
        (
            OVERFLOW + frames("strlen (r+0x1)", "name (r+0x2)", "main r.c:9"),
            "heap-buffer-overflow in name (r+0x2) < main",
        ),
        ((OVERFLOW + frames("count r.c:4:26")).replace("\n", "\r\n"), "heap-buffer-overflow in count (r.c:4)"),
        ("\x1b[1mr.c:5:13:\x1b[1m\x1b[31m runtime error: \x1b[0msigned integer overflow\n", "r.c:5"),
        ("==7==ERROR: AddressSanitizer: attempting double-free on 0x19\n", "double-free"),
    ],
)
def test_a_sanitisers_report_is_summed_up_by_its_stack_on_either_stream(errors, summary):
    for streams in ((b"", errors.encode()), (errors.encode(), b"")):
        assert program.interpret(1, *streams, [1]).cause.partition(": ")[2] == summary


def test_a_report_is_not_lost_in_a_long_log(tmp_path):
    code = f"import sys; sys.stderr.write({UNDEFINED!r} + 'read a field\\n' * 200_000)"
    assert response(code, tmp_path).answer is Answer.CRASHED


def test_a_report_is_not_sent_to_a_file(tmp_path, monkeypatch):
    monkeypatch.setenv("ASAN_OPTIONS", "log_path=asan.log")
    printed = response("import os; print(os.environ['ASAN_OPTIONS'])", tmp_path).output
    assert printed.strip() == b"log_path=asan.log:log_path=stderr"
