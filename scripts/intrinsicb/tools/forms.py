"""Linear forms, so that a system y' = A y can be written one equation to a line."""

from collections.abc import Mapping
from typing import Any

State = tuple[str, int]  # a field and its multipole


class Form:
    """A linear combination of states. Coefficients are numbers, or arrays that broadcast to (k, time)."""

    __array_ufunc__ = None  # makes `array * form` call __rmul__

    def __init__(self, coefficients: Mapping[State, Any] | None = None) -> None:
        self.coefficients = dict(coefficients or {})

    def __add__(self, other: "Form") -> "Form":
        total = Form(self.coefficients)
        for state, value in other.coefficients.items():
            known = total.coefficients.get(state)
            total.coefficients[state] = value if known is None else known + value
        return total

    def __rmul__(self, factor: Any) -> "Form":
        return Form({state: factor * value for state, value in self.coefficients.items()})

    def __neg__(self) -> "Form":
        return -1.0 * self

    def __sub__(self, other: "Form") -> "Form":
        return self + -other


Equations = dict[State, Form]  # the time derivative of each state


def variable(field: str, l: int = 0) -> Form:
    """The form that is one state."""
    return Form({(field, l): 1.0})


def transposed(equations: Equations) -> Equations:
    """The system with the matrix A^T."""
    result = {state: Form() for state in equations}
    for row, form in equations.items():
        for column, value in form.coefficients.items():
            result[column].coefficients[row] = value
    return result
