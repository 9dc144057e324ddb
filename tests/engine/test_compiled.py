"""Compiled code is kept, but never outlives the source that it was built from."""

import os
import re
import subprocess
import sys
from pathlib import Path

import grimp
import pytest

import knockon
from knockon.engine.compiled import sources_of
from support.paths import ROOT

PACKAGE = Path(knockon.__file__).parent
FILES = {
    "__init__.py": "",
    "engine/__init__.py": "",
    "engine/reach.py": """
from knockon.engine.compiled import compiled
from farm.engine import flux

@compiled()
def reach_m():
    return flux.scaled()
""",
    "engine/flux.py": """
from knockon.engine.compiled import compiled
from farm.defaults import SCALE

@compiled()
def scaled():
    return 2 * SCALE
""",
    "defaults.py": "SCALE = int(open('farm/scale.txt').read())",
    "scale.txt": "152",
}
PROGRAM = "from farm.engine.reach import reach_m; print(reach_m(), len(reach_m.stats.cache_hits))"


@pytest.fixture
def farm(tmp_path):
    (tmp_path / "farm" / "engine").mkdir(parents=True)
    for name, text in FILES.items():
        (tmp_path / "farm" / name).write_text(text)
    return tmp_path / "farm"


def _environment(**variables):
    return os.environ | {"NUMBA_CACHE_DIR": ""} | variables


def reach(farm, **variables):
    """The answer in a new process, and whether kept code gave it."""
    environment = _environment(**variables)
    printed = subprocess.check_output([sys.executable, "-Bc", PROGRAM], cwd=farm.parent, env=environment).split()
    return int(printed[0]), printed[1] == b"1"


def test_a_change_to_a_called_function_or_to_data_compiles_anew_and_an_unrelated_one_does_not(farm):
    assert reach(farm) == (304, False)
    (farm / "defaults.py").write_text(FILES["defaults.py"] + "\nUNRELATED = 1")
    assert reach(farm) == (304, True)
    (farm / "scale.txt").write_text("200")
    assert reach(farm) == (400, False)
    (farm / "engine/flux.py").write_text(FILES["engine/flux.py"].replace("2 *", "3 *"))
    assert reach(farm) == (600, False)


def test_a_kernel_that_another_process_is_compiling_is_waited_for_and_not_compiled_twice(farm):
    (farm / "ahead.py").write_text(
        "import time; from farm.engine.reach import reach_m; open('started', 'a').write('.'); time.sleep(2); reach_m()"
    )
    twice = "from knockon.engine.compilers import start_compiler as s; s('farm.ahead', 'all'); s('farm.ahead', 'all')"
    subprocess.check_call([sys.executable, "-c", twice], cwd=farm.parent, env=_environment(PYTHONPATH=str(farm.parent)))
    assert reach(farm) == (304, True)
    assert (farm.parent / "started").read_text() == "."


def test_the_parts_that_are_compiled_ahead_hold_the_kernels_of_a_run():
    ahead = "from knockon.engine.sampling import first_run as f; f._compile('thermal'); f._compile('others'); "
    listen = "from numba.core import dispatcher as d; d.Dispatcher.compile = lambda self, _: exit(self.__name__); "
    run = f"import knockon; knockon.run({str(ROOT / 'examples' / 'coastal_terminal.study.json')!r}, threads=1)"
    subprocess.check_call([sys.executable, "-c", ahead + listen + run])


def test_a_function_that_a_kernel_has_built_in_still_serves_those_loaded_later():
    # The first run loads only the risk's kernel, which holds a copy of what the second needs for its heat table.
    example = ROOT / "examples" / "coastal_terminal.study.json"
    study = f"json.load(open({str(example)!r})) | {{'sampling': {{'samples': 64}}}}"
    runs = f"[knockon.run({study} | {{'escalation': {{'rule': rule}}}}) for rule in ('none', 'timed')]"
    subprocess.check_call([sys.executable, "-c", f"import json, knockon; {runs}"])


def test_a_read_only_install_without_a_home_keeps_its_code_in_a_private_folder(farm, tmp_path):
    # A file in a folder's place stops root too.
    (farm / "engine" / "__pycache__").touch()
    homeless = {"HOME": os.devnull, "XDG_CACHE_HOME": os.devnull, "TMPDIR": str(tmp_path)}
    assert [reach(farm, **homeless) for _ in range(2)] == [(304, False), (304, True)]
    (folder,) = tmp_path.glob("knockon-compiled-*")
    folder.chmod(0o777)
    assert reach(farm, **homeless) == (304, False)


def test_every_import_of_a_compiling_module_is_followed():
    graph = grimp.build_graph("knockon", cache_dir=None)

    def file_of(module):
        path = PACKAGE.parent.joinpath(*module.split("."))
        return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")

    compiling = graph.find_downstream_modules("knockon.engine.compiled")
    assert "knockon.engine.sampling.kernels.trigger" in compiling
    for module in compiling:
        if module.startswith("knockon.engine."):
            imported = {file_of(each) for each in graph.find_upstream_modules(module) if "knockon.engine." in each}
            assert imported <= sources_of(file_of(module), "knockon.engine"), module


def test_nothing_else_keeps_compiled_code():
    assert [file.name for file in PACKAGE.rglob("*.py") if re.search(r"\bcache=True", file.read_text())] == []
