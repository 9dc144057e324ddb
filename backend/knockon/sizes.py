"""How much memory an object takes."""

import gc
import sys
from types import FunctionType, ModuleType

_SHARED = (type, ModuleType, FunctionType)


def size_in_bytes(root: object) -> int:
    """Of an object and all that it holds."""
    seen: set[int] = set()
    found, total = [root], 0
    while found:
        new = {id(each): each for each in found}
        objects = [new[key] for key in new.keys() - seen if not isinstance(new[key], _SHARED)]
        seen.update(new)
        total += sum(map(sys.getsizeof, objects))
        # The collector does not know that a numpy view holds its array.
        arrays = {kind for kind in set(map(type, objects)) if hasattr(kind, "__array_interface__")}
        found = gc.get_referents(*objects) + [getattr(each, "base", None) for each in objects if type(each) in arrays]
    return total
