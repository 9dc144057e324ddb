"""The timed rule of Tan et al. 2024 (Eqs. 6 to 9) and Chen et al. 2022: an item that is due fails and burns."""

from __future__ import annotations

import numpy as np

from knockon.engine.sampling.kernels.accident import (
    Accident,
    Status,
    begin,
    burns_already,
    fail,
    finish,
    fire_of,
    worsen,
)
from knockon.engine.sampling.kernels.blasts import send_blast, test_against_blast
from knockon.engine.sampling.kernels.compiling import inline, kernel
from knockon.engine.sampling.kernels.dose import wait_for_due
from knockon.engine.sampling.kernels.fires import heated_by, light, put_out
from knockon.engine.sampling.kernels.records import NONE, Block, Fate, Physics, Sample, Tables
from knockon.engine.sampling.kernels.typed import Table


@inline
def take_effect(tables: Tables, physics: Physics, accident: Accident, sample: Sample, fates: Table[Fate]) -> int:
    """Let the next queued item's fire or blast act. Gives the fire if it is a new one, else NONE."""
    course = accident.course[0]
    at = int(course.queue[np.uint64(course.queue_head)])
    course.queue_head, course.heat_changed = course.queue_head + 1, True
    fate = fates[np.uint32(at)]
    event = tables.events[np.uint32(fate.event)]
    if event.explodes:
        send_blast(tables.items, course, physics.blast[sample.weather, event.charge], at)
    course.wind = physics.weather_wind[sample.weather]
    if burns_already(course, at) and not event.leaves_standing:  # the large fire takes in the small one
        put_out(physics, accident, course.small_fire[at])
    return event.fire if light(physics, accident, event, fate, at) else NONE


@kernel
def escalate_timed(tables: Tables, physics: Physics, accident: Accident, block: Block) -> None:
    course = accident.course[0]
    for row in range(len(block.samples)):
        sample, fates = block.samples[row], block.fates[row]
        if not sample.ignited:
            continue
        flux = physics.flux_kw_m2[physics.weather_wind[sample.weather]]
        begin(tables, accident, sample, fates, block.damaged[row])
        while True:
            while course.queue_head < course.queue_tail:
                take_effect(tables, physics, accident, sample, fates)
                if course.blast_pending and course.queue_head == course.queue_tail:
                    test_against_blast(tables, course, sample, fates)
            if course.ignited_count == len(fates):  # everything has burned or exploded
                break
            due = wait_for_due(tables.settings[0], physics, accident, sample)
            if due == NONE:
                break
            worsen(course, due, Status.GONE)
            fail(tables, course, sample, fates, due, heated_by(flux, accident, due), fire_of(tables, fates[due], due))
        finish(course, sample, block.damaged[row])
