"""Readers in C: sanitisers' reports, the example readers, and the harness under libFuzzer and AFL++."""

import ctypes
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from mapcert.core.interface.registry import find_standard
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.fuzz.bench import Bench, files_of, read_files, write_files
from mapcert.fuzz.native import harness as native
from mapcert.fuzz.readers import cases
from mapcert.make.specimen import sample
from mapcert.standards.camet04010.readings import CRC16, CRC32
from mapcert.standards.vstr021.codes import VARIANTS
from mapcert.support.errors import CannotRun
from tests.fuzz.running import certified, invoke, replayed, scores, written
from tools.c_readers import SOURCES, compiled

pytestmark = [pytest.mark.usefixtures("elsewhere"), pytest.mark.skipif(not shutil.which("clang"), reason="needs clang")]
TWO_OVERFLOWS = """
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
static int read_name(char *bytes) { return bytes[8]; }
static int read_count(char *bytes) { return bytes[9]; }
int main(int count, char **arguments) {
    char *bytes = malloc(8);
    if (chdir(arguments[1])) return 2;
    return access("101.1", F_OK) ? read_count(bytes) : read_name(bytes);
}
"""


def built(source, *flags):
    Path("reader.c").write_text(source)
    subprocess.run(["clang", "-g", *flags, "reader.c", "-o", "reader"], check=True)
    return "./reader {}"


def test_bugs_are_told_apart_by_their_stack_and_the_report_is_kept(narrowed):
    narrowed("vstr021")
    failures = certified("vstr021", built(TWO_OVERFLOWS, "-fsanitize=address"), "--html", "page.html")["failures"]
    assert [failure["message"].partition("crashed: ")[2] for failure in failures] == [
        "AddressSanitizer: heap-buffer-overflow in read_name (reader.c:5) < main",
        "AddressSanitizer: heap-buffer-overflow in read_count (reader.c:6) < main",
    ]
    assert "READ of size 1" in failures[0]["crash_report"] == Path(failures[0]["saved"], "crash.txt").read_text()
    assert "allocated by thread" in Path("page.html").read_text("utf-8")
    assert "in read_name" in replayed(failures[0]["replay"])["failures"][0]["message"]


def test_undefined_behaviour_fails_the_run_though_the_reader_exits_with_0(narrowed):
    narrowed("vstr021")
    source = "int main(int count, char **arguments) { volatile int sum = 2147483647; sum += count; return 0; }"
    [failure] = certified("vstr021", built(source, "-fsanitize=undefined"))["failures"]
    assert (failure["kind"], "signed integer overflow" in failure["crash_report"]) == ("crash", True)


@pytest.fixture
def harness(monkeypatch):
    monkeypatch.setattr(cases, "GENERATED", 3)
    monkeypatch.setattr(cases, "LARGE", 0)

    def write(standard, *options):
        invoke("harness", standard, "--out", "harness", *options)
        return re.findall(r"^    (.*)", Path("harness/README.md").read_text("utf-8"), re.MULTILINE)

    return write


def mutator():
    command = ["clang", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "harness/mutator.c", "-o", "mutator.so"]
    subprocess.run(command, check=True)
    library = ctypes.CDLL(str(Path("mutator.so").resolve()))
    library.mapcert_mutate.argtypes = [ctypes.c_char_p, ctypes.c_size_t, ctypes.c_size_t, ctypes.c_uint64]
    return library


@pytest.mark.parametrize(
    ("standard", "name"),
    [("vstr021", "101.1"), ("vstr021", "101.2"), ("camet04010", "line1.bin"), ("qhs1048", "Trap.crd")],
)
def test_the_c_mutator_redoes_the_crcs_and_aims_at_single_fields(standard, name, harness):
    harness(standard)
    library, files = mutator(), read_files(written(Path("map"), standard))
    data, anatomy = files[name], Bench(find_standard(standard), Options(), Path("bench")).dissect(files)[name]
    sealed, aimed, resized = 0, set(), 0
    owner = {at: field for field in anatomy.fields for at in range(field.offset, field.offset + field.length)}
    for seed in range(600):
        buffer = ctypes.create_string_buffer(data, 4 * len(data))
        size = library.mapcert_mutate(buffer, len(data), len(buffer), seed)
        mutant = buffer.raw[:size]
        sealed += anatomy.seal(mutant) == mutant
        resized += len(mutant) != len(data)
        if len(mutant) == len(data) and len(changed := {owner[at] for at in owner if mutant[at] != data[at]}) == 1:
            aimed.add(changed.pop().name)
    assert (sealed > 570, resized > 30) == (True, True)
    assert len(aimed) > len({field.name for field in anatomy.fields}) / 2


@pytest.mark.parametrize(
    ("standard", "settings"),
    [
        *(("vstr021", {"crc-variant": name, "crc-byte-order": "big"}) for name in VARIANTS),
        *(
            ("camet04010", {"crc32-variant": wide, "crc16-variant": narrow})
            for wide, narrow in zip(CRC32, CRC16, strict=True)
        ),
    ],
)
def test_the_c_mutator_knows_the_profiles_crc(standard, settings, monkeypatch):
    monkeypatch.setattr(native, "_seeds", lambda *arguments: ())
    chosen, profile = find_standard(standard), Profile({standard: settings})
    write_files(native.harness_files(chosen, profile, 0), Path("harness"))
    usual, wanted = (next(iter(files_of(sample(chosen), each).values())) for each in (Profile(), profile))
    mutator().mapcert_seal(buffer := ctypes.create_string_buffer(usual, len(usual)), ctypes.c_size_t(len(usual)))
    assert buffer.raw == wanted


def shell(line, reader=""):
    quiet = {
        "AFL_SKIP_CPUFREQ": "1",
        "AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES": "1",
        "AFL_NO_UI": "1",
        "AFL_NO_AFFINITY": "1",
    }
    environment = os.environ | quiet | {"READER": reader, "AFL_BENCH_UNTIL_CRASH": "1"}
    return subprocess.run(
        line, shell=True, cwd="harness", env=environment, capture_output=True, text=True, errors="replace"
    )


@pytest.mark.parametrize(("fuzzer", "standard", "bug"), [("libfuzzer", "camet04010", 11), ("afl", "vstr021", 8)])
@pytest.mark.long
def test_a_fuzzer_gets_past_the_crcs_and_its_corpus_is_judged(fuzzer, standard, bug, harness, narrowed):
    if fuzzer == "afl" and not shutil.which("afl-fuzz"):
        pytest.skip("needs AFL++")
    lines = harness(standard)
    for line in lines[:2] if fuzzer == "libfuzzer" else lines[2:5]:
        done = shell(line.replace("600", "60"), f"-DFUZZING -DBUG={bug} {SOURCES / standard}.c")
    assert list(Path("harness/kept").glob("crash-*" if fuzzer == "libfuzzer" else "*/crashes/id*")), (
        done.stderr + done.stdout
    )[-600:]
    for path in sorted(Path("harness/kept").rglob("*"))[5:]:
        if path.is_file() and "crash" not in str(path.relative_to("harness")):
            path.unlink()
    narrowed(standard)
    faulty, correct = (
        certified(standard, f"{compiled(standard, each, Path.cwd())} {{}}", "--corpus", "harness/kept")
        for each in (bug, 0)
    )
    assert scores(faulty)["corpus"]["failed"] > 0
    assert correct["failures"] == []


@pytest.mark.parametrize("standard", ["vstr021", "camet04010", "qhs1048"])
def test_the_example_target_builds_and_the_mutator_stays_within_its_buffer(standard, harness):
    build, run, *_others = harness(standard)
    assert shell(build).returncode == 0
    done = shell(run.replace("-max_total_time=600", "-runs=20000 -seed=1"))
    assert (done.returncode, "No reader is linked" in done.stderr) == (0, True), done.stderr[-2000:]


def test_a_standard_of_tables_has_no_harness():
    with pytest.raises(CannotRun, match="no binary format"):
        invoke("harness", "its0063", "--out", "harness")
    assert not Path("harness").exists()
