"""The examples that users read all run."""

import doctest
import importlib
import importlib.metadata
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import quickvis
import shapely
from support import ROOM, ROOT, WALL

MODULES = ["quickvis"] + [f"quickvis.{m.name}" for m in pkgutil.iter_modules(quickvis.__path__)]


def test_the_docstrings_examples_run():
    names = {"quickvis": quickvis, "shapely": shapely, "room": ROOM, "wall": WALL}
    results = [doctest.testmod(importlib.import_module(name), globs=names) for name in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 50


def test_the_manuals_examples_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "docs" / "python.md").read_text().replace("```\n", "\n")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, "", "", 0))
    assert result.failed == 0 < result.attempted


def test_the_readmes_example_runs(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    assert blocks
    for block in blocks:
        subprocess.run([sys.executable, "-W", "error", "-c", block], cwd=tmp_path, check=True)


def test_the_notebook_runs_and_draws():
    notebook = nbformat.read(ROOT / "python" / "examples" / "inspection.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert {"image/svg+xml", "image/png"} <= {kind for o in outputs for kind in o.get("data", {})}


def test_what_is_tested_is_an_installed_wheel_of_the_librarys_version():
    header = (ROOT / "include" / "quickvis.h").read_text()
    assert f'#define QV_VERSION "{quickvis.__version__}"' in header
    assert importlib.metadata.version("quickvis") == quickvis.__version__
    assert [r for r in importlib.metadata.requires("quickvis") if "extra" not in r] == [
        "numpy>=1.26.1"
    ]
    assert (Path(quickvis.__file__).parent / "py.typed").exists()
    assert quickvis._core.__file__.endswith(".abi3.so")
