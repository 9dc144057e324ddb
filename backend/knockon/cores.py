"""How many cores this process may use. It stands apart so that the server's settings need not load the engine."""

import os


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def keep_blas_to_one_thread() -> None:
    """Knockon's own threads fill the cores, and those of numpy's BLAS would spin beside them after each product.

    It takes effect only before numpy is imported. Whoever uses Knockon as a library decides this for themselves.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
