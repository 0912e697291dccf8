import builtins

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "shell" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.front_end)


@pytest.fixture(scope="session", autouse=True)
def private_state_folder(tmp_path_factory):
    """Keeps the tests' exports out of the user's ledger."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield


@pytest.fixture
def shell(tmp_path, monkeypatch):
    """A fresh IPython with the extension loaded, working in an empty folder."""
    monkeypatch.chdir(tmp_path)
    vars(builtins).pop("_", None)  # doctest leaves it there, and IPython then keeps no `_` of its own
    InteractiveShell.clear_instance()
    shell = InteractiveShell.instance(config=Config({"HistoryManager": {"enabled": False}}))
    shell.run_line_magic("load_ext", "pmg_magic")
    yield shell
    shell.restore_sys_module_state()
    InteractiveShell.clear_instance()
