import os
import shutil
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.serialization import load_pem_public_key

from mapcert import api


@pytest.fixture
def verify(run, maps):
    """Of a signed report of the delivery in `map`."""
    shutil.copytree(maps.bad, "map")
    Path("map/readme.txt").write_text("no part of the map")
    Path("map/._101.1").write_bytes(b"\0\5\x16\7")
    run("keygen", "auditor")
    assert run("check", "map", "--out", "out", "--sign", "auditor.key").code == 1
    return lambda *arguments, key="auditor.pub": run("verify", "out", "--key", key, *arguments)


def test_a_signed_report_verifies_and_tells_its_verdict(verify):
    result = verify("--delivery", "map")
    assert (result.code, result.out.endswith(": non-conformant\n")) == (0, True)


def test_the_signature_is_plain_ed25519_over_the_manifest(verify):
    key = load_pem_public_key(Path("auditor.pub").read_bytes())
    assert key.verify(Path("out/report.sig").read_bytes(), Path("out/report.manifest").read_bytes()) is None


@pytest.mark.parametrize("name", ["report.html", "report.json", "report.manifest", "report.sig"])
def test_an_edited_or_missing_file_fails(verify, name):
    path = Path("out", name)
    path.write_bytes(path.read_bytes() + b"\n")
    assert verify().code == 1
    path.unlink()
    assert verify().code == 1


def test_another_key_fails(run, verify):
    run("keygen", "other")
    result = verify(key="other.pub")
    assert (result.code, "another key" in result.out) == (1, True)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda: shutil.copy("map/102.2", "map/101.2"), "101.2 differs"),
        (lambda: Path("map/102.3").unlink(), "102.3 was checked, and is not in this delivery"),
        (lambda: shutil.copy("map/102.1", "map/103.1"), "103.1 was not in the delivery"),
        (lambda: Path("map/readme.txt").write_text("another text"), "readme.txt differs"),
        (lambda: Path("map/readme.txt").unlink(), "readme.txt was checked, and is not"),
        (lambda: Path("map/.DS_Store").write_bytes(b"\0\0\0\1Bud1"), ".DS_Store was not in"),
        (lambda: Path("map/._101.1").write_bytes(b"\0\5\x16\7 and more"), "._101.1 differs"),
        (lambda: Path("map/a.json").write_text('{"schema_version": 1, "verdict": "x"}'), "a.json was not in"),
        (lambda: Path("map/103.1").symlink_to("/nowhere"), "103.1 was not in"),
        (lambda: Path("map/more").symlink_to("."), "more was not in"),
    ],
)
def test_another_delivery_fails(verify, change, cause):
    change()
    result = verify("--delivery", "map")
    assert (result.code, cause in result.out) == (1, True)


def test_the_same_delivery_verifies_inside_another_folder_or_a_zip(verify):
    shutil.copytree("map", "parcel/release 7")
    assert verify("--delivery", "parcel").code == 0
    assert verify("--delivery", shutil.make_archive("parcel", "zip", "parcel")).code == 0


def during_the_check(monkeypatch, before, after):
    examine = api.run_standard

    def meddled(*arguments):
        before()
        run = examine(*arguments)
        after()
        return run

    monkeypatch.setattr(api, "run_standard", meddled)


@pytest.mark.parametrize("signing", [(), ("--sign", "auditor.key")])
def test_a_file_replaced_during_the_check_gives_no_report(run, maps, monkeypatch, signing):
    shutil.copytree(maps.good, "map")
    run("keygen", "auditor")
    during_the_check(monkeypatch, lambda: None, lambda: shutil.copy(maps.bad / "101.2", "map"))
    result = run("check", "map", "--out", "out", *signing)
    assert (result.code, "101.2 changed while" in result.err, Path("out").exists()) == (2, True, False)


def test_a_folder_swapped_and_swapped_back_is_signed_as_it_was_judged(run, maps, monkeypatch):
    shutil.copytree(maps.bad, "map")
    shutil.copytree(maps.good, "spare")
    run("keygen", "auditor")

    def swap():
        for old, new in (("map", "aside"), ("spare", "map"), ("aside", "spare")):
            Path(old).rename(new)

    during_the_check(monkeypatch, swap, swap)
    assert run("check", "map", "--out", "out", "--sign", "auditor.key").code == 1
    assert run("verify", "out", "--key", "auditor.pub", "--delivery", "map").code == 0


def test_an_unsigned_run_removes_the_signature_that_it_outdates(run, verify):
    run("check", "map", "--out", "out")
    assert sorted(path.name for path in Path("out").iterdir()) == ["report.html", "report.json"]
    assert "not signed" in verify().out


def test_the_two_keys_are_not_taken_for_each_other(run, verify):
    assert "not a public" in verify(key="auditor.key").err
    assert "not a private" in run("check", "map", "--out", "new", "--sign", "auditor.pub").err
    assert not Path("new").exists()


@pytest.mark.parametrize("name", ["auditor.key", "auditor.pub"])
def test_keygen_never_overwrites_and_leaves_no_half(run, name):
    Path(name).write_text("precious")
    assert run("keygen", "auditor").code == 2
    assert {path.name: path.read_text() for path in Path().iterdir()} == {name: "precious"}


@pytest.mark.skipif(os.name == "nt", reason="Windows has no file modes")
def test_only_its_owner_reads_a_private_key(run):
    run("keygen", "auditor")
    assert Path("auditor.key").stat().st_mode & 0o077 == 0


def test_a_passphrase_protects_the_key(run, maps, monkeypatch):
    monkeypatch.setenv("MAPCERT_KEY_PASSPHRASE", "口令")
    run("keygen", "auditor")
    arguments = "check", maps.good, "--out", "out", "--sign", "auditor.key"
    assert run(*arguments).code == 0
    for wrong in ("", "wrong"):
        monkeypatch.setenv("MAPCERT_KEY_PASSPHRASE", wrong)
        assert "is encrypted" in run(*arguments).err
