"""A real JupyterLab on the loopback interface, and headless Chromium to drive it."""

import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat
import pytest

from tests.support.tools import require

PATIENCE_MS = 60_000
_FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
_OVERRIDES = {
    "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
    "notebook-extension/tracker": '{"windowingMode": "none"}',
}


def notebook(*cells):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return nbformat.v4.new_notebook(
        cells=list(map(nbformat.v4.new_code_cell, cells)), metadata={"kernelspec": kernel}
    )


@contextmanager
def chromium():
    path = require("chromium", "chromium-browser", "google-chrome")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        yield browser
        browser.close()


class Lab:
    def __init__(self, browser, folder, port, token):
        self.browser, self.folder, self.port, self.token = browser, folder, port, token

    def set(self, plugin, settings):
        path = self.folder / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(settings)

    @contextmanager
    def open(self, name, document=None, theme="Light", width=1150, height=2400, scale=1):
        """A page with this notebook open. A `document` is saved unsigned first, so it is not trusted."""
        if document:
            nbformat.write(document, self.folder / name)
        self.set("apputils-extension/themes", f'{{"theme": "JupyterLab {theme}"}}')
        page = self.browser.new_page(viewport={"width": width, "height": height}, device_scale_factor=scale)
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"http://127.0.0.1:{self.port}/doc/tree/{name}?token={self.token}&reset")
        page.wait_for_selector(f'body[data-jp-theme-name="JupyterLab {theme}"] .jp-Notebook .jp-Cell')
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        page.wait_for_function(
            "jupyterapp.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
        )
        page.evaluate("jupyterapp.shell.collapseLeft()")
        try:
            yield page
        finally:
            page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
            page.close()

    @contextmanager
    def open_classic(self, name, document, width=1366, height=768):
        """The same in the classic notebook, with all its cells run. Only that can draw ipywidgets 7."""
        nbformat.write(document, self.folder / name)
        page = self.browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"http://127.0.0.1:{self.port}/nbclassic/notebooks/{name}?token={self.token}")
        page.wait_for_function("window.Jupyter?.notebook?.kernel?.widget_manager")
        page.wait_for_selector(".kernel_idle_icon")
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        try:
            yield page
        finally:
            page.evaluate("() => new Promise(done => Jupyter.notebook.session.delete(done, done))")
            page.close()


def keep_picture(element, name):
    if folder := os.environ.get("PMG_SCREENSHOTS"):
        element.screenshot(path=Path(folder) / f"{name}.png")


def command(page, name):
    page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)


@contextmanager
def jupyterlab(folder):
    with chromium() as browser:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        lab = Lab(browser, folder, port, secrets.token_hex(16))
        for plugin, settings in _OVERRIDES.items():
            lab.set(plugin, settings)
        private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTERLAB_WORKSPACES_DIR", "IPYTHONDIR")
        environment = os.environ | {name: str(folder / f".{name.lower()}") for name in private}
        environment |= {"JUPYTERLAB_SETTINGS_DIR": str(folder / "settings"), "JUPYTER_TOKEN": lab.token}
        arguments = [
            "--no-browser",
            "--ip=127.0.0.1",
            f"--port={port}",
            "--expose-app-in-browser",
            "--allow-root",
        ]
        arguments += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
        arguments += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
        with (folder / "server.log").open("w") as log:
            server = subprocess.Popen(
                [sys.executable, "-m", "jupyterlab", *arguments], cwd=folder, env=environment, stderr=log
            )
        try:
            _wait_for(port, server, folder)
            yield lab
        finally:
            server.terminate()
            server.wait(60)


def _wait_for(port, server, folder):
    for _ in range(PATIENCE_MS // 100):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        if server.poll() is not None:
            break
        time.sleep(0.1)
    pytest.fail("JupyterLab did not start:\n" + (folder / "server.log").read_text())
