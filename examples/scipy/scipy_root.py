"""SciPy's root finders as a solver for rootbench: scipy:method=hybr, …"""

from typing import Any

import rootbench
from scipy.optimize import root


def options_for(method: str, F: rootbench.Problem) -> dict[str, Any]:
    """Translate the run's test and limits into the method's own options."""
    budget = min(F.max_evaluations, 2**31 - 1)
    if method == "hybr":  # MINPACK tests the step, so ask for a tiny one.
        return {"xtol": 1e-14, "maxfev": budget}
    if method == "lm":
        return {"xtol": 1e-14, "ftol": 1e-14, "maxiter": budget}
    if method == "df-sane":
        return {"fatol": F.tolerance, "ftol": 0, "maxfev": budget}
    # krylov, broyden1 and the like test the largest entry of F.
    return {"fatol": F.tolerance / F.n**0.5, "maxiter": F.max_iterations}


def solve(F: rootbench.Problem, x0: Any, method: str = "hybr") -> Any:
    return root(F, x0, method=method, options=options_for(method, F))


rootbench.serve(solve)
