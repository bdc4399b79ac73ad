"""One case of a study, and what became of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from csfem.errors import InputError
from csfem.model.model import Model

Status = Literal[
    "capacity",
    "equilibrium",
    "fails_under_permanent_loads",
    "not_converged",
    "bad_input",
    "worker_died",
    "error",
]
# These say something about the structure. The others say nothing, not even that it is weak.
ANSWERS = ("capacity", "equilibrium", "fails_under_permanent_loads")


@dataclass(frozen=True, kw_only=True)
class CaseOutcome:
    """What a study keeps of a run. `load_factor` is None unless the status is "capacity".

    `details` has, for each kind of detail that was checked, the load factor at which the first is
    spent, or None, and its name. `early_rupture` has the same for bars that rupture in a crack.
    """

    status: Status
    load_factor: float | None = None
    model_factor: float | None = None
    failure: str | None = None
    failure_x: float | None = None
    failure_y: float | None = None
    deflection: float | None = None
    reactions: dict[str, list[float]] = field(default_factory=dict)
    elements: int | None = None
    details: dict[str, list[Any]] = field(default_factory=dict)
    early_rupture: list[Any] | None = None
    message: str = ""
    warnings: list[str] = field(default_factory=list)


def outcome_of_error(error: Exception) -> CaseOutcome:
    """The outcome of a case that raised."""
    if isinstance(error, InputError):
        return CaseOutcome(status="bad_input", message="; ".join(str(error).splitlines()))
    return CaseOutcome(status="error", message=f"{type(error).__name__}: {error}")


@dataclass(frozen=True)
class Case:
    """The cells that tell a case from the others in the table, and how to build its model."""

    inputs: dict[str, Any]
    build: Callable[[], Model]
