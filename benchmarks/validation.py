"""Writes the tables of docs/validation.md: each published figure beside Knockon's."""

from __future__ import annotations

from benchmarks import (
    ROOT,
    measured_clouds,
    measured_fires,
    published_effects,
    published_hazard,
    published_papers,
    real_earthquakes,
)
from benchmarks.published_papers import Row

PAGE = ROOT / "docs" / "validation.md"
MARK = "<!-- `make validate` writes what follows. -->\n"
END_MARK = "\n<!-- `make validate` writes what stands above. -->\n"


def _number(value: float) -> str:
    return f"{float(f'{value:.4g}'):,.0f}" if abs(value) >= 10_000 else f"{value:.4g}"


def _table(title: str, rows: list[Row]) -> str:
    lines = [f"\n## {title}\n", "| source | quantity | published | Knockon | difference | reason |", "|---" * 6 + "|"]
    for source, quantity, published, ours, reason in rows:
        difference = f"{round(100 * (ours / published - 1), 1) + 0:+.1f} %"
        lines.append(f"| {source} | {quantity} | {_number(published)} | {_number(ours)} | {difference} | {reason} |")
    return "\n".join(lines) + "\n"


def main() -> None:
    tables = (
        measured_fires.accidents_table()
        + measured_fires.flames_table()
        + real_earthquakes.tables()
        + measured_clouds.lng_table()
        + _table("Clouds beside ALOHA", measured_clouds.aloha_rows())
        + measured_clouds.wide_pool_table()
        + _table("The five papers", published_papers.rows())
        + _table("Releases, fire and blast", published_effects.rows())
        + _table("Seismic hazard", published_hazard.rows())
    )
    introduction, _, rest = PAGE.read_text(encoding="utf-8").partition(MARK)
    PAGE.write_text(introduction + MARK + tables + END_MARK + rest.partition(END_MARK)[2], encoding="utf-8")
    print(tables)


if __name__ == "__main__":
    main()
