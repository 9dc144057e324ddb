"""The likeliest chains of damage. A tally keeps only a hash and a sample of each, so they are replayed to be named."""

from __future__ import annotations

import numpy as np

from knockon.engine.results.estimate import Estimate
from knockon.engine.results.run import Chain, ChainGroup, ChainGroups
from knockon.engine.sampling.blocks import run_blocks
from knockon.engine.sampling.kernels.performance import Work
from knockon.engine.sampling.kernels.records import Fate
from knockon.engine.sampling.kernels.spread import Reach
from knockon.engine.sampling.kernels.typed import Array, Table
from knockon.engine.sampling.preparing.prepare import Prepared
from knockon.engine.sampling.summary.weighting import plain_estimate
from knockon.engine.sampling.tally import Tally, heaviest
from knockon.study.site import Site

_MOST_LISTED = 30


def levels_of(site: Site, fates: Table[Fate]) -> list[list[str]]:
    """The ids that were damaged at each level in one sample."""
    levels = fates["level"]
    ids: list[list[str]] = [[] for _ in range(levels.max() + 1)]
    for at in (levels >= 0).nonzero()[0].tolist():
        ids[levels[at]].append(site[at].id)
    return ids


def chain_name(levels: list[list[str]]) -> str:
    return "-".join(f"({level}):[{','.join(ids)}]" for level, ids in enumerate(levels) if ids) or "No damage"


def _annual_rate(prepared: Prepared, entry: Work, pga_g: float) -> Estimate:
    strata = prepared.shaking.strata
    if entry["annual"] > 0 or not len(strata.band_edges_g):
        return plain_estimate(entry["annual"], entry["annual_square"], prepared.study.sampling.samples)
    # With several shocks, a rare chain may never come up in the samples of a year. Its error is then one of them.
    band = max(int(np.searchsorted(strata.band_edges_g[:-1], pga_g * (1 + 1e-9))) - 1, 0)
    return Estimate(mean=0, se=strata.records["annual_weight"][band])


def summarise_chains(prepared: Prepared, entries: Array, *, direct_only: bool = False) -> list[Chain]:
    weighty = entries[(entries["probability"] > 0) | (entries["annual"] > 0)]
    listed, samples = heaviest(weighty, _MOST_LISTED), prepared.study.sampling.samples
    blocks = run_blocks(prepared, listed["sample"], with_recovery=False)
    replayed = [
        (levels_of(prepared.site, fates), pga_g)
        for block in blocks
        for fates, pga_g in zip(block.fates, block.samples["pga_g"], strict=True)
    ]
    chains = []
    for entry, (levels, pga_g) in zip(listed, replayed, strict=True):
        shown = levels[:1] if direct_only else levels
        probability = plain_estimate(min(entry["probability"], 1.0), entry["probability_square"], samples)
        rate = _annual_rate(prepared, entry, pga_g) if prepared.shaking.has_rates else None
        sample = int(entry["sample"])
        chains.append(
            Chain(name=chain_name(shown), levels=shown, probability=probability, annual_rate=rate, sample=sample)
        )
    return chains


def _chain_group(prepared: Prepared, names: list[str], start: int, sums: Array, sample: int) -> ChainGroup:
    samples, by_reach = prepared.study.sampling.samples, sums.tolist()
    chances = [plain_estimate(min(probability, 1.0), square, samples) for probability, square, _, _ in by_reach]
    near = zip(prepared.bund_groups.nearest[start].tolist(), chances[Reach.NEAR :], strict=True)
    _, _, annual, annual_square = by_reach[Reach.ANY_ITEM]
    return ChainGroup(
        start=names[start],
        probability=chances[Reach.ANY_ITEM],
        annual_rate=plain_estimate(annual, annual_square, samples) if prepared.shaking.has_rates else None,
        leaves=chances[Reach.ANOTHER_BUND],
        takes={names[bund]: chance for bund, chance in sorted(near, key=lambda each: -each[1].mean) if chance.mean > 0},
        farther=chances[Reach.FARTHER],
        sample=sample,
    )


def summarise_chain_groups(prepared: Prepared, tally: Tally) -> ChainGroups | None:
    if not (bunds := prepared.bund_groups.members):
        return None
    names, sums = list(bunds), tally.sums.spreads
    groups = [
        _chain_group(prepared, names, start, sums[start], int(tally.spread_examples["sample"][start]))
        for start in np.flatnonzero(sums[:, Reach.ANY_ITEM].any(axis=1)).tolist()
    ]
    return ChainGroups(
        bunds={name: [prepared.site[at].id for at in members] for name, members in bunds.items()},
        groups=sorted(groups, key=lambda group: -group.probability.mean),
    )
