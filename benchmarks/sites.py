"""A schedule of sites with six tanks each: imported, run and combined through the API."""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fastapi.testclient import TestClient

from knockon.api.app import create_app
from knockon.store.settings import Settings

_HEADER = (
    "Site,Tank,Latitude,Longitude,Diameter (m),Product,PGA 475 (g),Site value (EUR),BI value (EUR),Deductible (EUR)"
)


def _schedule(sites: int) -> bytes:
    """They stand 30 km apart, so all share their earthquakes. No two are the same."""
    rows = [
        f"Depot {site},T{tank},{36 + 0.3 * (site % 20) + 0.0006 * (tank // 3):.4f},"
        f"{22 + 0.3 * (site // 20) + 0.0007 * (tank % 3):.4f},{20 + 4 * tank + site / 100},"
        f"{('Gasoline', 'Diesel', 'Crude oil')[tank % 3]},{0.15 + 0.03 * (site % 8):.2f},2e7,7e6,250000"
        for site in range(sites)
        for tank in range(6)
    ]
    return "\n".join([_HEADER, *rows]).encode()


def measure(sites: int = 500) -> dict[str, float]:
    figures: dict[str, float] = {}

    @contextmanager
    def timed(label: str) -> Iterator[None]:
        start_s = time.perf_counter()
        yield
        figures[f"{sites} sites {label}, s"] = time.perf_counter() - start_s

    with tempfile.TemporaryDirectory() as folder:
        app = create_app(Settings(data_dir=Path(folder), database_url=None, broker_url=None))
        with TestClient(app, base_url="http://127.0.0.1/api/v1") as client, timed("in all"):
            with timed("imported"):
                stored = client.post("/schedules", files={"file": ("sites.csv", _schedule(sites))}).raise_for_status()
            path = f"/portfolios/{stored.json()['id']}"
            with timed("run"):
                client.post(f"{path}/runs").raise_for_status()
                while client.get(path).json()["status"] == "running":
                    time.sleep(1)
            with timed("combined"):
                assert len(client.get(f"{path}/loss").raise_for_status().json()["plants"]) == sites
    return figures


if __name__ == "__main__":
    for name, value in measure(*map(int, sys.argv[1:])).items():
        print(f"{name}: {value:.3g}")
