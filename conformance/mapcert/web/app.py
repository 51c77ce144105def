"""The page and the requests that it makes, behind a guard."""

import io
import secrets
from typing import Any

from flask import Flask, Response, abort, jsonify, request, send_file

from mapcert.api import machine_failures
from mapcert.core.interface.registry import standards
from mapcert.render.page import render_page
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import LANGUAGES, messages, speaking
from mapcert.support.versions import mapcert_version
from mapcert.web.checks import Check, Checks

_ = messages(__name__)

PIECE_BYTES = 8 << 20
"""Files come in pieces, since the server stores a request's body before the guard sees it."""

_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
    "Cross-Origin-Resource-Policy": "same-origin",
}
# Windows takes these from its registry, where any program may have changed them.
_TYPES = {"report.html": "text/html", "report.json": "application/json"}
_LISTS = ("xlsx", "gpkg", "csv")


def create_app(checks: Checks, *, port: int, token: str, language: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    _guard(app, port, token, language)

    def chosen_language() -> str:
        asked = request.args.get("lang", "")
        return asked if asked in LANGUAGES else language

    def find(id_: str) -> Check:
        return checks.get(id_) or abort(404)

    @app.errorhandler(CannotRun)
    def refuse(error: CannotRun) -> tuple[Response, int]:
        return jsonify(errors=[str(error)]), 400

    @app.get("/")
    def page() -> Response:
        context = {"version": mapcert_version(), "standards": standards(), "piece": PIECE_BYTES, "token": token}
        html = render_page("mapcert.web", "page.html.j2", chosen_language(), lambda _room: context)
        return Response(html, mimetype="text/html")

    @app.post("/checks")
    def create() -> Response:
        with speaking(chosen_language()), machine_failures():
            return jsonify(id=checks.new(chosen_language()))

    @app.put("/checks/<id_>/files/<role>")
    def upload(id_: str, role: str) -> Response:
        check = find(id_)
        with speaking(check.language):
            check.upload(role, request.args["name"], request.args.get("offset", 0, type=int), request.get_data())
        return jsonify()

    @app.post("/checks/<id_>/start")
    def start(id_: str) -> Response:
        check = find(id_)
        with speaking(check.language), machine_failures():
            check.start([*checks.options, *_chosen_options()])
        return jsonify()

    @app.get("/checks/<id_>")
    def status(id_: str) -> Response:
        return jsonify(find(id_).status())

    @app.delete("/checks/<id_>")
    def cancel(id_: str) -> Response:
        checks.remove(id_)
        return jsonify()

    @app.get("/checks/<id_>/reports/<name>")
    def report(id_: str, name: str) -> Response:
        content = find(id_).reports.get(name) or abort(404)
        kind = _TYPES.get(name, "application/octet-stream")
        return send_file(io.BytesIO(content), kind, as_attachment="save" in request.args, download_name=name)

    return app


def _guard(app: Flask, port: int, token: str, language: str) -> None:
    """Any web page can send requests to this machine, and by rebinding its own name can even read the answers."""
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    @app.before_request
    def admit() -> Any:
        host = request.headers.get("Host", "").lower()
        is_own = host in hosts and request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        if is_own and secrets.compare_digest(request.args.get("token", "").encode(), token.encode()):
            return None
        with speaking(language):
            advice = _("Refused. Open the whole address that mapcert serve printed, with its token.")
            return Response(f"{advice}\n", 403, mimetype="text/plain")

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response


def _chosen_options() -> list[str]:
    """Each value is joined to its option, so that it cannot pass for another. The command judges it."""
    words = [f"--{name}={value}" for name in ("standard", "survey-kind") if (value := request.args.get(name))]
    if not all(map(str.isprintable, words)):
        abort(400)
    return [*words, *(f"--findings=out/findings.{kind}" for kind in _LISTS if request.args.get("findings") == kind)]
