"""Numbers as people read them: with no more digits than they deserve."""

from __future__ import annotations

import math

from knockon.engine.results.estimate import Estimate

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SMALLEST_PLAIN = 1e-3
SPACE = "\N{NO-BREAK SPACE}"


def power_of_ten(exponent: int) -> str:
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def _decimals(value: float, digits: int) -> int:
    return digits - 1 - int(f"{value:.{digits - 1}e}".partition("e")[2])


def _fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals):,.{max(decimals, 0)}f}"


def scientific(value: float, digits: int = 2) -> str:
    """As frequencies of harm are quoted, also where a plain decimal would do."""
    if value == 0:
        return "0"
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    return f"{float(mantissa):.{digits}g}{SPACE}×{SPACE}{power_of_ten(int(exponent))}"


def number(value: float, digits: int = 3) -> str:
    if abs(value) < _SMALLEST_PLAIN:
        return scientific(value, digits)
    text = _fixed(value, _decimals(value, digits))
    return text.rstrip("0").rstrip(".") if "." in text else text


def exact(value: float) -> str:
    """An input, with all the digits that anyone would type."""
    return number(value, 10)


def percent(share: float) -> str:
    """Never rounded to 0 or 100 % unless it is that."""
    if 0 < share < 1e-4:
        return f"<{SPACE}0.01{SPACE}%"
    if 0.999 < share < 1 - 1e-12:
        return f">{SPACE}99.9{SPACE}%"
    return f"{number(100 * share, 3 if share > 0.99 else 2)}{SPACE}%"


def duration(minutes: float) -> str:
    """In the unit that suits it, from seconds to days."""
    if minutes == 0:
        return "at once"
    units = ((1, 1 / 60, "s"), (60, 1, "min"), (48 * 60, 60, "h"), (math.inf, 24 * 60, "days"))
    size, unit = next((size, unit) for below, size, unit in units if minutes < below)
    return f"{number(max(minutes / size, 1), 2)}{SPACE}{unit}"


def with_error(estimate: Estimate, scale: float = 1) -> str:
    """Rounded at the standard error's second digit."""
    mean, se = estimate.mean * scale, estimate.se * scale
    if se <= 1e-9 * abs(mean):
        return number(mean, 4)
    size = max(abs(mean), se)
    exponent = math.floor(math.log10(size)) if size < _SMALLEST_PLAIN else 0
    mean, se = mean / 10**exponent, se / 10**exponent
    both = f"{_fixed(mean, _decimals(se, 2))}{SPACE}±{SPACE}{_fixed(se, _decimals(se, 2))}"
    return f"({both}){SPACE}×{SPACE}{power_of_ten(exponent)}" if exponent else both
