"""How a figure answers to the factors, with the noise of sampling left out.

Each world was run on samples of its own, and so was the plant as it is. The ratio of the two is fitted as the
exponential of a sum of terms in z, by the equations sum(x * (changed / ratio - base)) = 0 for each term x. They hold
exactly for a factor that only scales the figure, give nothing for one that does nothing, and allow worlds of zero.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement, product

import numpy as np

from knockon.engine.arrays import Floats

LEAST_WORLDS = 12  # in which the figure is above zero
_FINEST_SCATTER = 1e-4
_FARTHEST_Z = 2.2  # few worlds lie farther out; a product is not trusted beyond it
# Fire spreads or it does not, so some answers level off at both ends. No polynomial does.
_STEPS = list(product(np.arange(-1.5, 1.6, 0.25), (0.1, 0.4, 1.2)))
_ALONE = -1
_TERM = np.dtype([("factor", int), ("times", int), ("middle", float), ("width", float), ("standard_errors", float)])


@cache
def _terms_in(factors: tuple[int, ...]) -> np.ndarray:
    """Lines, products and smooth steps. Where there are many of a kind, one must stand out further."""
    lines = [(at, _ALONE, 0, 0, 2) for at in factors]
    products = [(*pair, 0, 0, 1 + len(set(pair))) for pair in combinations_with_replacement(factors, 2)]
    steps = [(at, _ALONE, *step, 3.2) for at in factors for step in _STEPS]
    return np.array(lines + products + steps, _TERM)


def _columns(z: Floats, terms: np.ndarray) -> Floats:
    """[row, term]. Each is zero where z is."""
    columns, is_product, is_step = z[:, terms["factor"]], terms["times"] != _ALONE, terms["width"] > 0
    first, second = (np.clip(z[:, terms[key][is_product]], -_FARTHEST_Z, _FARTHEST_Z) for key in ("factor", "times"))
    columns[:, is_product] = first * second
    middle, width = terms["middle"][is_step], terms["width"][is_step]
    columns[:, is_step] = np.tanh((columns[:, is_step] - middle) / width) + np.tanh(middle / width)
    return columns


@dataclass(frozen=True)
class Response:
    terms: np.ndarray
    weights: Floats

    def at(self, z: Floats) -> Floats:
        """[row] what the figure is multiplied by."""
        return np.exp(_columns(z, self.terms) @ self.weights)


def _solve(x: Floats, changed: Floats, base: Floats, weights: Floats) -> Floats:
    """Newton's method. The equations are the gradient of a convex function."""
    ridge = 1e-6 * np.eye(len(weights))
    for _ in range(30):
        undone = changed * np.exp(-x @ weights)
        step = np.linalg.solve((x.T * undone) @ x + ridge, x.T @ (undone - base))
        largest = np.abs(x @ step).max()
        weights = weights + step / max(1, largest)
        if largest < 1e-3:  # the next would be its square
            break
    return weights


def fit_response(z: Floats, factors: list[int], changed: Floats, base: Floats) -> Response:
    """Terms are added one by one, for as long as one stands out from the scatter between the worlds."""
    terms, weights = _terms_in(tuple(factors)), np.zeros(0)
    worlds = min(np.count_nonzero(base > 0), np.count_nonzero(changed > 0))
    if not factors or worlds < LEAST_WORLDS or base.mean() <= 0:
        return Response(terms[:0], weights)
    changed, base = np.maximum(changed, 0) / base.mean(), np.maximum(base, 0) / base.mean()
    columns, chosen = _columns(z, terms), list[int]()
    new = columns.copy()  # what each has that the chosen ones lack
    is_active = np.zeros(z.shape[1], bool)
    while len(chosen) < len(z) // 4:
        left = changed * np.exp(-columns[:, chosen] @ weights) - base
        scatter, sizes = max(np.mean(left**2), _FINEST_SCATTER**2), np.einsum("ij,ij->j", new, new)
        is_offered = (terms["times"] == _ALONE) | (is_active[terms["factor"]] & is_active[terms["times"]])
        scores = (left @ new) ** 2
        # Nor may it rest on a world or two that met a rare accident: each world's own scatter tells.
        is_offered &= scores >= (terms["standard_errors"] - 0.5) ** 2 * (left**2 @ new**2)
        gains = scores / np.maximum(sizes, 1e-6) / scatter * is_offered - terms["standard_errors"] ** 2
        if gains[best := int(gains.argmax())] < 0:
            break
        chosen.append(best)
        is_active[terms["factor"][best]] = True
        new -= np.outer(new[:, best], new[:, best] @ new / sizes[best])
        weights = _solve(columns[:, chosen], changed, base, np.append(weights, 0))
    return Response(terms[chosen], weights)
