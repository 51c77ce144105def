"""Generates the Python parsers, with their type stubs and the layout of their fields, from ksy/."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import yaml

from tools.generated import ROOT, synchronise
from tools.stubs import class_name, stub

NPM_PACKAGES = ("kaitai-struct-compiler@0.11.0", "kaitai-struct@0.11.0")
NPM_PREFIX = Path(sys.prefix) / "kaitai"


def node(script: Path, request: object) -> Any:
    """Runs a script that reads JSON and writes JSON, with the Kaitai packages in reach."""
    modules = NPM_PREFIX / "node_modules"
    if not all((modules / package.partition("@")[0]).is_dir() for package in NPM_PACKAGES):
        npm = shutil.which("npm") or "npm"
        subprocess.run([npm, "install", "--silent", "--prefix", str(NPM_PREFIX), *NPM_PACKAGES], check=True)
    environment = os.environ | {"NODE_PATH": str(modules)}
    done = subprocess.run(["node", script], input=json.dumps(request).encode(), stdout=subprocess.PIPE, env=environment)
    if done.returncode:
        sys.exit(f"{script.name} failed")
    return json.loads(done.stdout)


def specifications(folder: Path) -> dict[str, Any]:
    return {path.stem: yaml.safe_load(path.read_bytes()) for path in sorted(folder.glob("*.ksy"))}


def compile_to(language: str, specs: Mapping[str, Any]) -> dict[str, str]:
    return dict(node(Path(__file__).with_name("compile_ksy.js"), {"language": language, "specifications": specs}))


def _package(specs: Mapping[str, Any]) -> dict[str, str]:
    files = {"__init__.py": '"""Generated from ksy/ by `tox -e parsers -- --write`. Never edit by hand."""\n'}
    for name, source in compile_to("python", specs).items():
        # The JavaScript build of the compiler has no option for a Python package.
        files[name] = re.sub(rf"^import ({'|'.join(specs)})$", r"from . import \1", source, flags=re.MULTILINE)
    for name, spec in specs.items():
        types = (f"{json.dumps(type_)}: [\n{fields}\n]" for type_, fields in _layouts(class_name(name), spec))
        files[f"{name}.layout.json"] = "{\n" + ",\n".join(types) + "\n}\n"
        files[f"{name}.py"] += "".join(_defaults(class_name(name), spec))
        files[f"{name}.pyi"] = stub(name, specs)
    return files


def _defaults(name: str, spec: Mapping[str, Any]) -> Iterator[str]:
    """Kaitai leaves a field whose condition fails unset. The stubs say that it is None."""
    yield from (f"{name}.{field['id']} = None\n" for field in spec.get("seq", ()) if "if" in field)
    for inner, inner_spec in spec.get("types", {}).items():
        yield from _defaults(f"{name}.{class_name(inner)}", inner_spec)


def _layouts(name: str, spec: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    yield name, ",\n".join("  " + json.dumps(_field(name, item), ensure_ascii=False) for item in spec.get("seq", ()))
    for inner, inner_spec in spec.get("types", {}).items():
        yield from _layouts(f"{name}.{class_name(inner)}", inner_spec)


def _field(owner: str, attribute: Mapping[str, Any]) -> list[object]:
    """The arguments of mapcert.binary.layout.Field."""
    type_ = attribute.get("type")
    cases = type_["cases"].values() if isinstance(type_, dict) else ()
    if type_ in ("str", "strz") or {"terminator", "pad-right"} & set(attribute) or any(map(_primitive_bits, cases)):
        sys.exit(f"{owner}.{attribute['id']}: its size cannot be told from its value; read raw bytes or a user type")
    type_ = type_ if isinstance(type_, str) else None
    size = attribute.get("size")
    bits = 8 * size if isinstance(size, int) else _primitive_bits(type_)
    return [attribute["id"], attribute.get("-orig-id"), type_, bits, "repeat" in attribute]


def _primitive_bits(type_: str | None) -> int | None:
    match = re.fullmatch(r"([usfb])(\d+)(?:le|be)?", type_ or "")
    return int(match[2]) * (1 if match[1] == "b" else 8) if match else None


def main() -> None:
    files: dict[Path, bytes] = {}
    for folder in sorted(path for path in (ROOT / "ksy").iterdir() if path.is_dir()):
        target = ROOT / "conformance" / "mapcert" / "standards" / folder.name / "read" / "parsers"
        files |= {target / name: source.encode() for name, source in _package(specifications(folder)).items()}
    synchronise(files, existing=ROOT.glob("conformance/mapcert/standards/*/read/parsers/*.*"), environment="parsers")


if __name__ == "__main__":
    main()
