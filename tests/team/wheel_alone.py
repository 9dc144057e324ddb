"""Run by `.ci/wheel-alone`, on an environment that holds the wheel and what it asks for, and nothing else."""

import os
import re
import subprocess
from contextlib import ExitStack
from pathlib import Path

from support.api import answer, finished_run
from support.server import environment, running_server
from support.team import KNOCKON_NOT_NICE, Redis, Worker

PLAIN = Path(os.environ["PLAIN_INSTALL"]) / "bin"
KNOCKON = [PLAIN / "knockon"]
IMPORT_ALL = """
import importlib, pkgutil, sys, knockon, knockon_worker
assert knockon.__file__.startswith(sys.prefix)
for package in (knockon, knockon_worker):
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        importlib.import_module(module.name)
"""


def test_every_module_finds_what_it_imports(tmp_path):
    subprocess.run([PLAIN / "python", "-c", IMPORT_ALL], cwd=tmp_path, check=True)


def test_a_run_goes_through_the_server_redis_a_worker_and_postgresql(postgres, tmp_path):
    with ExitStack() as stack:
        redis = Redis(tmp_path).start()
        stack.callback(redis.kill)
        urls = {"database_url": postgres.new_database(), "broker_url": redis.url}

        def knockon(*arguments):
            options = {"env": environment(**urls), "input": "a long password\n", "text": True}
            return subprocess.check_output([*KNOCKON, *arguments], **options)

        knockon("user", "add", "ada", "--role", "admin")
        token = re.search(r"knockon_\S+", knockon("token", "create", "ada"))[0]
        server = stack.enter_context(running_server(tmp_path, program=KNOCKON, **urls))
        stack.callback(
            Worker(tmp_path / "worker.log", [PLAIN / "python", "-Pc", KNOCKON_NOT_NICE], **urls).start().kill
        )
        server.api.headers["Authorization"] = f"Bearer {token}"
        assert "<script" in server.api.get(server.url).text
        for part in ("", "manual.css", "analysts", "images/results.png"):
            assert server.api.get(f"{server.url}/manual/{part}").is_success
        plant = answer(server.api.post("/examples/eight_tanks"), 201)
        # Without escalation, there is the least to compile.
        settings = {"sampling": {"samples": 1000}, "escalation": {"rule": "none"}}
        run = finished_run(server.api, {"plant_id": plant["id"], "settings": settings})
        assert 0 < run["resilience"]["mean"] < 1
        assert server.api.get(f"/runs/{run['id']}/report").is_success
