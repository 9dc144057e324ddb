"""Seeded studies of small, crowded plants, in which every setting that a kernel reads is now and then given.

Sizes and places are never round, so that no two things happen at one moment and leave their order to rounding.
"""

import random

SAMPLES = 32
OUTCOMES = {"pool_fire": 0.35, "tank_fire": 0.1, "flash_fire": 0.05, "explosion": 0.15, "fireball": 0.05}


class Chooser(random.Random):
    def some(self, **fields):
        return {key: value for key, value in fields.items() if self.random() < 0.5}

    def rarely(self, **fields):
        return self.some(**self.some(**fields))

    def about(self, size):
        return size * self.uniform(0.4, 1.6)

    def amount(self, size):
        spread = {"mean": self.about(size), "sd": self.about(size / 2)}
        return self.choice([self.about(size), *({"distribution": kind} | spread for kind in ("normal", "lognormal"))])


def random_item(dice, at):
    kind = dice.choice(["atmospheric_tank"] * 5 + ["pressurised_tank", "process_unit"])
    item = {"id": f"T{at}", "kind": kind, "x_m": 50 * (at % 3) + dice.about(10), "y_m": 50 * (at // 3) + dice.about(10)}
    if kind == "atmospheric_tank":
        item |= {"diameter_m": dice.about(16), "substance": dice.choice(["gasoline"] * 3 + ["diesel", "water"])}
        item |= {"bund": "shared"} if at < 3 and dice.random() < 0.7 else {"bund_diameter_m": 30, "bund_height_m": 9}
    else:
        item |= {"volume_m3": dice.about(150)}
    if kind == "process_unit":
        item |= dice.choice([{}, {"substance": "hexane", "pressure_bar": dice.choice([1.2, 4])}])
    item |= {"rebuild_days": dice.amount(120), "rebuild_cost": dice.amount(1e6)}
    item |= dice.some(fragility="own", price_per_m3=dice.about(600), fill=dice.about(0.05))
    spray = {"flux_reduction": dice.about(0.5), "failure_probability": 0.2, "earthquake_failure_probability": 0.6}
    return item | dice.rarely(fireproofing_min=dice.about(5), water_spray=spray)


def random_releases(dice):
    return [
        {"probability": 0.3, "mode": "hole", "hole_mm": 20, "outcomes": {"pool_fire": 0.6}},
        {"probability": 0.2, "mode": "ten_minutes", "fraction": dice.choice([0.01, 0.5, 0.7]), "outcomes": OUTCOMES},
        {"probability": 0.3, "mode": "instantaneous"} | dice.some(outcomes=OUTCOMES),
    ]


def random_fragility(dice):
    """Its curves may cross."""
    return [
        {"state": name, "median_g": median_g, "beta": dice.about(0.6), "releases": random_releases(dice)}
        | dice.some(repair_days=dice.amount(40), repair_cost_share=dice.about(0.4))
        | dice.some(preparation_days=dice.amount(30), preparation_cost=dice.amount(1e4))
        for name, median_g in (("dented", 0.5), ("torn", 0.8))
    ]


def random_trigger(dice, names):
    shocks = dice.some(shocks=dice.choice([2, 3]))
    curve = {"kind": "hazard_curve", "pga_g": [0.15, 0.4, 1], "annual_rate": [0.05, 0.01, 0.002]}
    return dice.choice(
        [
            {"kind": "shaking", "pga_g": dice.about(0.45)} | shocks,
            {"kind": "shaking", "pga_g": dice.about(0.45)},
            curve | shocks | dice.rarely(later_shocks="same"),
            {"kind": "rupture", "magnitude": 7, "lon": 15.05, "lat": 37} | shocks | dice.some(truncation_sigma=1),
            {"kind": "leak", "equipment": dice.sample(names, 2), "ignition_probability": 0.6},
            {"kind": "blast", "x_m": dice.about(40), "y_m": dice.about(40), "tnt_kg": dice.about(500)},
            {"kind": "damage", "probability": {name: dice.about(0.4) for name in dice.sample(names, 3)}},
        ]
    )


def random_flow(dice, name, names):
    stages = [
        {"kind": "series", "equipment": dice.sample(names, dice.choice([1, 2]))},
        {"kind": "redundant", "equipment": dice.sample(names, 3)} | dice.some(needed=2),
        {"kind": "parallel", "equipment": dice.sample(names, 3)} | dice.some(shares=[0.23, 0.41, 0.67]),
    ]
    money = {"output_per_day": dice.about(100), "price": dice.about(90), "variable_cost": 30}
    return {"name": name, "stages": dice.sample(stages, dice.choice([1, 2, 3]))} | money


def random_escalation(dice, rule):
    return (
        {"rule": rule}
        | dice.some(response_min=dice.choice([None, dice.amount(30)]), burn_out=True, releases=random_releases(dice))
        | dice.some(ignition_probability=dice.about(0.5), heat_resistance_kw_m2=dice.amount(15))
        | dice.rarely(response_delay_min=dice.amount(10), response_delay_min_per_g=dice.about(20))
        | dice.rarely(threshold_kw_m2=dice.about(12), blast_resistance_kpa=dice.amount(25))
        | dice.rarely(ttf_volume_limit_m3=dice.choice([None, 1000]))
    )


def random_recovery(dice, names):
    first, second, third = dice.sample(names, 3)
    return (
        {"order": dice.choice(["largest_first", "most_capacity_per_day", "shortest_first", "listed"])}
        | dice.some(crews=dice.choice([2, 3, None]), after={third: [first, second], second: [first]})
        | dice.some(preparation_days=dice.amount(30), preparation_cost=dice.amount(1e4), horizon_days=dice.about(300))
        | dice.some(spare_m3=dice.about(2000), turnover_gain=dice.about(0.2), adaptation_start_days=dice.amount(90))
        | dice.rarely(interruption_until=dice.choice(["horizon", "full_recovery"]))
    )


def with_own_tanks(dice, study):
    """Some tanks break by their own build and slosh, in shaking that is rich in long periods."""
    trigger = study["trigger"]
    for item in study["plant"]["equipment"]:
        if item["kind"] == "atmospheric_tank" and dice.random() < 0.7:
            item |= {"fragility": "steel_tank"} | dice.some(roof="floating", anchored=True, roof_strengthened=True)
    if trigger["kind"] == "rupture" and dice.random() < 0.5:
        fault = {"id": "F", "trace": [[15.1, 36.5], [15.1, 37.5]], "slip_mm_per_year": 30}
        trigger = {"kind": "faults", "faults": [fault], "magnitude_distribution": "gutenberg_richter"}
    if trigger["kind"] in ("shaking", "hazard_curve", "rupture", "faults"):
        trigger |= {"basin_factor": dice.about(3)} | dice.some(damage_correlation=dice.about(0.5))
    if trigger["kind"] == "shaking":
        trigger |= dice.some(spectrum={"period_s": [1, 4.2], "sa_g": [0.4, dice.about(0.1)]})
    holds_water = any(item.get("substance") == "water" for item in study["plant"]["equipment"])
    return study | {"trigger": trigger, "defaults": "screening" if holds_water else "best_estimate"}


def for_the_thermal_rule(dice, study):
    """What only that rule reads."""
    brigade = {"fire_water_m3_h": dice.about(150), "foam_m3": dice.about(15), "outside_help_min": dice.about(40)}
    brigade |= {"foam_setup_min_per_m": dice.about(1), "cooling_flux_reduction": dice.about(0.6)}
    study["escalation"] |= dice.some(**brigade, outside_water_m3_h=dice.choice([0, dice.about(500)]))
    study["escalation"] |= dice.rarely(response_min=None)
    for release in (release for state in study["fragilities"]["own"] for release in state["releases"]):
        release |= dice.rarely(outcomes=OUTCOMES | {"rim_fire": 0.2, "pool_fire": 0.2}, delay_min=dice.about(30))
        release |= dice.some(hole_mm=dice.about(120)) if release["mode"] == "hole" else {}
    for item in study["plant"]["equipment"]:
        item |= {key: 0.72 * item[key] for key in ("x_m", "y_m")}  # fire spreads less readily than under the others
        item |= dice.rarely(water_spray={}) | dice.rarely(substance="crude" if "diameter_m" in item else "ammonia")
    if study["trigger"]["kind"] == "leak":
        study["trigger"] |= dice.some(hole_mm=dice.about(100))
    return study | {"effects": dice.some(fire_model="smoke_shielded", jet_fires=True, bund_fire_shape="own")}


def random_study(rule, seed, items=None):
    dice = Chooser(f"{rule} {seed}")
    study = _plain_study(dice, rule, items)
    study = for_the_thermal_rule(dice, study) if rule == "thermal" else study
    return with_own_tanks(dice, study) if dice.random() < 0.5 else study


def _plain_study(dice, rule, items):
    equipment = [random_item(dice, at) for at in range(items or dice.choice([3, 5, 7, 10, 18]))]
    names = [item["id"] for item in equipment]
    bund = {"id": "shared", "outline_m": [[-15, -10], [135, -10], [135, 32], [-15, 32]], "height_m": dice.about(1)}
    plant = {"origin": {"lon": 15, "lat": 37}, "equipment": equipment, "bunds": [bund]}
    plant |= dice.choice([{"flows": [random_flow(dice, name, names) for name in "FG"]}, {"margin_per_day": 1e4}])
    table = {source: {name: dice.about(14) for name in dice.sample(names, 3) if name != source} for source in names}
    plant |= dice.rarely(heat_flux_kw_m2=table)
    rose = [{"from_deg": dice.uniform(0, 360), "speed_m_s": 4, "stability": "D", "frequency": f} for f in (0.3, 0.7)]
    policy = {"waiting_method": dice.choice(["calendar", "oasis"])} | dice.some(
        deductible=dice.about(5e5), limit=dice.about(6e6), share=0.4, waiting_days=45, indemnity_days=dice.about(120)
    )
    return {
        "format": 1,
        "plant": plant,
        "trigger": random_trigger(dice, names),
        "fragilities": {"own": random_fragility(dice)},
        "weather": dice.choice([{"wind_from_deg": dice.uniform(0, 360)}, {"day_rose": rose, "night_rose": rose}]),
        "escalation": random_escalation(dice, rule),
        "recovery": random_recovery(dice, names),
        "sampling": {"samples": SAMPLES, "seed": dice.randrange(2**53)},
    } | dice.some(policy=policy)
