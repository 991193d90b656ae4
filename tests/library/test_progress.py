"""The progress bar appears for long work that someone is watching, and at no other time."""

import io
import os
import re
import subprocess
import sys
from contextlib import suppress
from types import SimpleNamespace

import pytest

import apsides as ap
from apsides._arguments import _progress
from tests.library.sky_samples import NOW, ROCK

# Work counts as long once the delay is over, so without one a short call will do.
SCRIPT = f"""
import apsides as ap
from apsides._arguments import _progress
rock = ap.Orbit.from_elements(mu=ap.constants.MU_SUN_AU_DAY, a=2.5, e=0.2, epoch={NOW})
_progress._DELAY = 0
ap.osculating(rock, {NOW + 300}, progress=False)
ap.ephemeris(rock, {NOW + 300})
ap.closest_approach(rock, "Mars", {NOW}, {NOW + 300})
"""


def finished(text):
    return sorted(set(re.findall(r"(\w+): 100%", text)))


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def not_in_a_notebook(monkeypatch):
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)


def test_on_a_real_terminal():
    pty, termios = pytest.importorskip("pty"), pytest.importorskip("termios")
    screen, end = pty.openpty()
    termios.tcsetwinsize(end, (24, 80))
    text = b""
    with subprocess.Popen([sys.executable, "-c", SCRIPT], stderr=end) as child:
        os.close(end)
        with suppress(OSError):  # Linux's way of saying that the other end has closed
            while more := os.read(screen, 4096):
                text += more
    os.close(screen)
    assert child.returncode == 0
    assert finished(text.decode()) == ["closest_approach", "ephemeris"]


def test_in_a_real_notebook_kernel():
    pytest.importorskip("ipykernel")
    from jupyter_client.manager import run_kernel

    messages = []
    with run_kernel() as client:
        reply = client.execute_interactive(SCRIPT, output_hook=messages.append, timeout=100)
    assert reply["content"]["status"] == "ok"
    text = "".join(x["content"].get("text", "") for x in messages)
    assert finished(text) == ["closest_approach", "ephemeris"]


def test_not_in_a_pipe_or_a_log(capsys, monkeypatch):
    monkeypatch.setattr(_progress, "_DELAY", 0)
    ap.ephemeris(ROCK, NOW + 300)
    assert capsys.readouterr() == ("", "")
    written = []
    for stream in (None, SimpleNamespace(write=written.append)):
        monkeypatch.setattr(sys, "stderr", stream)
        ap.ephemeris(ROCK, NOW + 300)
    assert not written


def test_only_after_two_seconds_and_closed_by_an_interruption(monkeypatch):
    clock = iter([10.0, 11.9, 12.1])
    monkeypatch.setattr(_progress, "monotonic", lambda: next(clock))
    monkeypatch.setattr(sys, "stderr", Terminal())
    with suppress(KeyboardInterrupt), _progress.progress("work") as show:
        show(0.2)
        assert sys.stderr.getvalue() == ""
        show(0.4)
        show(0.3)
        raise KeyboardInterrupt
    assert set(re.findall(r"\d+%", sys.stderr.getvalue())) == {"40%"}
    assert sys.stderr.getvalue().endswith("\n")


def test_anywhere_when_asked(capsys):
    ap.osculating(ROCK, NOW + 300, progress=True)
    out, err = capsys.readouterr()
    assert (out, finished(err), err[-1]) == ("", ["osculating"], "\n")
