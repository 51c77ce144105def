"""What the server refuses."""

import subprocess
import sys
import tempfile
from urllib.parse import urlsplit

import psutil
import pytest

from mapcert.support.limits import Limits
from mapcert.web import checks as module
from mapcert.web.app import create_app
from mapcert.web.checks import Checks
from tests.web.conftest import ENVIRONMENT, MAPCERT

OWN = "127.0.0.1:8123"


@pytest.fixture
def checks(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return Checks(Limits(file_size=8, entries=3))


@pytest.fixture
def ask(checks):
    client = create_app(checks, port=8123, token="secret", language="en").test_client()

    def ask(method, path, data=None, headers=None, **query):
        query = {name: value for name, value in ({"token": "secret"} | query).items() if value is not None}
        return client.open(path, method=method, query_string=query, data=data, headers={"Host": OWN} | (headers or {}))

    return ask


@pytest.mark.parametrize(
    ("token", "headers", "code"),
    [
        ("secret", {}, 200),
        ("secret", {"Origin": f"http://{OWN}"}, 200),
        ("secret", {"Host": "localhost:8123", "Origin": "http://localhost:8123"}, 200),
        (None, {}, 403),
        ("", {}, 403),
        ("secre", {}, 403),
        ("令牌", {}, 403),
        ("secret", {"Host": "maps.example:8123"}, 403),
        ("secret", {"Host": "maps.example:8123", "Origin": "http://maps.example:8123"}, 403),
        ("secret", {"Host": "127.0.0.1:8124"}, 403),
        ("secret", {"Origin": "http://127.0.0.1:8124"}, 403),
        ("secret", {"Origin": "null"}, 403),
    ],
)
def test_only_the_page_itself_is_answered(ask, checks, token, headers, code):
    for method, path in (("GET", "/"), ("POST", "/checks"), ("GET", f"/checks/{checks.new('en')}")):
        assert ask(method, path, headers=headers, token=token).status_code == code


@pytest.mark.parametrize(
    ("platform", "name"),
    [
        *(("linux", name) for name in ("../a", "a/../../b", "/a", "", "a//b", ".", "a\0")),
        *(("win32", name) for name in ("..\\a", "C:a", "a:stream", "a/NUL", "con.txt", "a.", ".. ")),
    ],
)
def test_an_upload_cannot_leave_its_folder(ask, checks, tmp_path, monkeypatch, platform, name):
    path = f"/checks/{checks.new('en')}/files/delivery"
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        answer = ask("PUT", path, b"x", name=name)
    assert (answer.status_code, "cannot be called" in answer.text) == (400, True)
    assert [each for each in tmp_path.rglob("*") if each.is_file()] == []


def test_pieces_are_joined_in_order_within_the_limits(ask, checks, tmp_path):
    path = f"/checks/{checks.new('en')}/files/delivery"

    def refusal(name, offset, piece):
        return "".join((ask("PUT", path, piece, name=name, offset=offset).json or {}).get("errors", ()))

    assert (refusal("站/a", 0, b"1234"), refusal("站/a", 4, b"5678")) == ("", "")
    assert "limit file-size" in refusal("站/a", 8, b"9")
    assert "was lost" in refusal("站/a", 2, b"x")
    assert "Two files are called" in refusal("站/a", 0, b"x")
    assert (refusal("b", 0, b""), "limit entries" in refusal("c", 0, b"")) == ("", True)
    assert next(tmp_path.rglob("a")).read_bytes() == b"12345678"


def test_the_uploads_of_a_page_that_has_gone_are_removed(ask, checks, tmp_path, monkeypatch):
    id_ = checks.new("en")
    ask("PUT", f"/checks/{id_}/files/delivery", b"x", name="a")
    checks.tidy()
    assert list(tmp_path.rglob("a"))
    monkeypatch.setattr(module, "ABANDONED_SECONDS", -1)
    checks.tidy()
    assert (list(tmp_path.iterdir()), ask("GET", f"/checks/{id_}").status_code) == ([], 404)


def test_it_listens_on_loopback_alone_and_names_a_port_that_is_taken(server):
    port = urlsplit(server.address).port
    sockets = psutil.net_connections()
    assert [each.laddr.ip for each in sockets if each.status == "LISTEN" and each.laddr.port == port] == ["127.0.0.1"]
    done = subprocess.run([*MAPCERT, "serve", f"--port={port}", "--lang=zh"], env=ENVIRONMENT, capture_output=True)
    assert (done.returncode, done.stderr.decode()) == (
        2,
        f"mapcert: 无法使用端口 {port}：地址已被占用。请去掉 --port。\n",
    )
