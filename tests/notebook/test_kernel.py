"""Behaviour that only a real kernel or a real terminal shows."""

import subprocess
import sys

import pytest
from jupyter_client.manager import run_kernel, start_new_kernel

pytestmark = pytest.mark.front_end


def test_long_work_shows_a_bar_and_an_interrupt_stops_it():
    manager, client = start_new_kernel()
    try:
        client.execute_interactive("%load_ext pmg_magic", timeout=120)
        has_bar = []

        def interrupt_at_the_bar(message):
            if message["msg_type"] == "display_data" and not has_bar:
                has_bar.append("%|" in message["content"]["data"]["text/plain"])
                manager.interrupt_kernel()

        cell = "%%pmgraph -o r --digits 200\nladder(100000)"
        reply = client.execute_interactive(cell, timeout=300, output_hook=interrupt_at_the_bar)
        assert has_bar == [True]
        assert reply["content"]["ename"] == "KeyboardInterrupt"
        after = client.execute_interactive("assert 'r' not in globals()", timeout=120)
        assert after["content"]["status"] == "ok"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def test_terminal_ipython_gets_plain_text(tmp_path):
    command = [sys.executable, "-X", "utf8", "-m", "IPython", "--simple-prompt", f"--ipython-dir={tmp_path}"]
    typed = "%load_ext pmg_magic\n%pmgraph theta(1, 1, 1)\n%pmgraph p -- q : 1,5\n"
    output = subprocess.run(command, input=typed, capture_output=True, encoding="utf-8", check=True).stdout
    assert output.count("5/9") == 1
    assert "write 1.5" in output
    assert "\\frac" not in output
    assert "Traceback" not in output


def test_a_bar_that_ends_early_goes_away_and_always_knows_the_time_left():
    cell = """
from pmg_magic.base import progress
progress.DELAY_SECONDS = 0
with progress.progress(13, "Working") as advance:
    advance(12)
"""
    messages = []
    with run_kernel() as client:
        reply = client.execute_interactive(cell, timeout=120, output_hook=messages.append)
    assert reply["content"]["status"] == "ok"
    sent = str([message["content"] for message in messages if message["msg_type"] != "execute_input"])
    assert "92%" in sent
    assert "danger" not in sent
    assert "?" not in sent
    assert "comm_close" in [message["msg_type"] for message in messages]
