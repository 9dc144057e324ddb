"""Knockon: what an earthquake would do to a tank farm or process plant.

The names in `__all__` are the whole public interface, and later releases keep them. Every submodule is private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from knockon.version import VERSION as __version__

if TYPE_CHECKING:
    from knockon.engine.models.effects.air import Air
    from knockon.engine.models.effects.fire_models import register_fire_model
    from knockon.engine.models.effects.flame import Pool, SolidFlame
    from knockon.engine.models.hazard.ground_motion import register_ground_motion_model
    from knockon.engine.models.hazard.ground_motion.model import GroundMotionModel, Motion
    from knockon.library.importing import import_hazard, import_layout
    from knockon.library.plotting import figure
    from knockon.library.running import replay, run, sweep, zones
    from knockon.study.catalogue import register_substance
    from knockon.study.errors import InputError

__all__ = [
    "Air",
    "GroundMotionModel",
    "InputError",
    "Motion",
    "Pool",
    "SolidFlame",
    "__version__",
    "figure",
    "import_hazard",
    "import_layout",
    "register_fire_model",
    "register_ground_motion_model",
    "register_substance",
    "replay",
    "run",
    "sweep",
    "zones",
]

_HOMES = {
    "Air": "engine.models.effects.air",
    "GroundMotionModel": "engine.models.hazard.ground_motion.model",
    "InputError": "study.errors",
    "Motion": "engine.models.hazard.ground_motion.model",
    "Pool": "engine.models.effects.flame",
    "SolidFlame": "engine.models.effects.flame",
    "figure": "library.plotting",
    "import_hazard": "library.importing",
    "import_layout": "library.importing",
    "register_fire_model": "engine.models.effects.fire_models",
    "register_ground_motion_model": "engine.models.hazard.ground_motion",
    "register_substance": "study.catalogue",
    "replay": "library.running",
    "run": "library.running",
    "sweep": "library.running",
    "zones": "library.running",
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `knockon --help` does not wait for numba.
    if name not in _HOMES:
        raise AttributeError(f"module 'knockon' has no attribute {name!r}")
    return getattr(import_module(f"knockon.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
