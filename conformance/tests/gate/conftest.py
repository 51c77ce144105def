import signal
import sys
from types import SimpleNamespace

import pytest

from mapcert.cli import main
from mapcert.core.interface.registry import find_standard
from mapcert.make.specimen import sample

FAULTS = {
    "good": (),
    "warned": ("telegram-of-105-bytes",),
    "bad": ("signal-kind-unknown",),
    "unsealed": ("crc-absent",),
}
FAULTS["worse"] = (*FAULTS["bad"], "switch-direction-two")
FAULTS["moved"] = (*FAULTS["bad"], *FAULTS["warned"])


@pytest.fixture(scope="session")
def maps(tmp_path_factory):
    """Deliveries of T/VSTR 021. In `moved`, a longer telegram shifts the faulty record of `bad`."""
    root, standard = tmp_path_factory.mktemp("maps"), find_standard("vstr021")
    faults = {fault.name: fault for fault in standard.faults}
    for name, planted in FAULTS.items():
        specimen = sample(standard)
        for fault in planted:
            faults[fault].plant(specimen.draft)
        specimen.write(root / name)
    return SimpleNamespace(**{name: root / name for name in FAULTS})


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """The command, in this process and in a scratch folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.setenv("MAPCERT_DEBUG", "1")
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["mapcert", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        out, err = capsys.readouterr()
        return SimpleNamespace(code=exit_.value.code, out=out, err=err)

    return run
