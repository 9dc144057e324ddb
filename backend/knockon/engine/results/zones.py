"""The shape of the answer to a zone request."""

from typing import Literal

from knockon.study.notes import Assumption, ModelUsed, Output
from knockon.study.weather import Stability

Effect = Literal["heat", "fireball", "blast", "toxic", "flammable"]
Mishap = Literal["fire", "top", "blast", "release", "leak", "leak_fire", "leak_blast"]


class ZoneProperties(Output):
    effect: Effect
    threshold: float | None
    """Null for the ground under a fireball."""
    unit: str
    label: str
    rank: int
    """0 for the most severe zone of its effect."""
    source: str | None
    """The item whose zone it is, where they were asked for separately."""
    distance_m: float
    """Its farthest reach from the centre of the nearest source."""
    area_m2: float
    equipment: list[str]
    """The items that it touches."""
    people_day: float
    people_night: float
    places: list[str]
    """The names of the population that it touches."""
    substance: str | None = None
    """Of a toxic zone."""
    is_unchecked: bool = False
    """Whether its exposure limit was recalled, and checked against nothing."""
    goes_farther: bool = False
    """Whether it is cut off at 10 km, where the model ends."""
    arrival_min: float | None = None
    """When the cloud gets to its far end."""
    indoor_distance_m: float | None = None
    """How far a toxic level is also reached indoors."""


class ZoneGeometry(Output):
    type: Literal["MultiPolygon"]
    coordinates: list[list[list[tuple[float, float]]]]


class Zone(Output):
    """The whole area at or above a threshold, more severe zones included."""

    type: Literal["Feature"]
    geometry: ZoneGeometry
    properties: ZoneProperties


class ZoneCollection(Output):
    type: Literal["FeatureCollection"]
    features: list[Zone]
    """Mildest first, which is the order to draw them in. A threshold that is never reached has none."""


class OutlineProperties(Output):
    kind: Literal["wander", "arrival", "cordon", "fragments", "boil_over"]
    label: str
    distance_m: float
    """Its farthest reach from the nearest source."""
    goes_farther: bool = False
    """Whether it is cut off at 10 km, where the model of clouds ends."""
    minutes: float | None = None
    """By which a cloud has come this far; or from which a burst or a boil-over may come."""
    people_day: float
    people_night: float


class Outline(Output):
    type: Literal["Feature"]
    geometry: ZoneGeometry
    properties: OutlineProperties


class OutlineCollection(Output):
    type: Literal["FeatureCollection"] = "FeatureCollection"
    features: list[Outline]


class Scenario(Output):
    """What happens at one chosen item."""

    item: str
    mishap: Mishap
    label: str
    substance: str
    hole_mm: float | None
    mass_kg: float
    """All that comes out, or burns."""
    rate_kg_s: float | None
    """At the start of a leak."""


class Offer(Output):
    mishap: Mishap
    label: str


class NotDrawn(Output):
    """A hazard that has no zone here. That does not make it harmless."""

    hazard: Literal["toxic", "flammable", "smoke", "spread", "contents", "people"]
    message: str


class Action(Output):
    """What the people of one place, or of a part of it, should do. Nobody is on two rows."""

    place: str
    is_part: bool
    """Whether it holds only for the part of the place that the danger covers."""
    action: Literal["leave", "shelter", "prepare"]
    minutes: float
    """Until the danger gets to the nearest of them; 0 for now."""
    reason: str
    people_day: float
    people_night: float


class FollowOn(Output):
    item: str
    label: str
    minutes: float
    """By which it has happened in one course out of ten."""
    share: float
    """Of the courses in which it happens at all."""


class SuddenDanger(Output):
    item: str
    kind: Literal["boil_over", "bleve"]
    label: str
    minutes: float
    """From which it may come."""
    distance_m: float
    """How far burning oil, or the fireball's heat, the blast and the fragments, may reach."""


class GrowthStage(Output):
    name: Literal["hour", "worst"]
    label: str
    items: list[str]
    """All that have burned, burst or spilled by then."""
    zones: ZoneCollection


class Growth(Output):
    """How the accident may grow if nobody fights it."""

    basis: str
    spread: list[FollowOn]
    """Soonest first."""
    dangers: list[SuddenDanger]
    stages: list[GrowthStage]


class FoamAttack(Output):
    fire: str
    area_m2: float
    solution_m3_h: float
    minutes: float
    concentrate_m3: float


class Cooling(Output):
    item: str
    water_m3_h: float


class Supply(Output):
    needed: float
    available: float | None
    """Null where the study does not say."""


class RunOff(Output):
    bund: str
    room_m3: float
    """What it can still take, beside its tanks and the spill."""
    inflow_m3_h: float
    minutes: float
    """Until it overflows with all the foam and cooling water running, and its drains shut."""


class Firefighting(Output):
    """What it takes to put out the chosen fires all at once, and to cool what they threaten."""

    foam: list[FoamAttack]
    cooling: list[Cooling]
    cooling_minutes: float
    """Until the foam has been mounted and applied, or a fire that takes none has burned out."""
    water_m3_h: Supply
    concentrate_m3: Supply
    water_m3: float
    run_off: list[RunOff]
    rates: dict[str, float]
    """Those that were used, by their keys in the request's `brigade`."""
    remarks: list[str]


class Neighbour(Output):
    """An item that heat or blast reaches. In an envelope, each has its own worst wind."""

    id: str
    flux_kw_m2: float
    """From all lasting fires, on its near shell."""
    engulfed: bool
    minutes_left: float | None
    """Median time until it ignites, bursts or buckles, with its fireproofing but no cooling. Null for never."""
    overpressure_kpa: float | None
    """From the strongest blast, on its near shell."""
    blast_damage_probability: float | None


class WindUsed(Output):
    from_deg: float | None
    """Null for the envelope of all directions."""
    speed_m_s: float
    stability: Stability


class Zones(Output):
    coordinates: Literal["degrees", "metres"]
    wind: WindUsed
    zones: ZoneCollection
    """GeoJSON."""
    outlines: OutlineCollection
    """GeoJSON: the wander of the wind, arrival times, fragments, boil-over and the cordon."""
    scenarios: list[Scenario]
    not_drawn: list[NotDrawn]
    actions: list[Action]
    """Most urgent first. They allow for the wander of the wind, and for growth where it was asked for."""
    growth: Growth | None
    firefighting: Firefighting | None
    neighbours: list[Neighbour]
    """Most urgent first: those that blast will probably damage, then by the minutes left."""
    models: list[ModelUsed]
    assumptions: list[Assumption]
    warnings: list[str]
