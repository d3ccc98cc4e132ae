"""The linear part of the photon and electron equations, which is the same at first and second order.

BFK (A.1) and (2.18) to (2.21), with k along the axis, where all coefficients are real.
"""

from collections.abc import Callable

import numpy as np

from intrinsicb.angular.couplings import c_minus, c_plus, d_minus, d_plus, d_zero
from intrinsicb.tools.arrays import Array
from intrinsicb.tools.forms import Equations, Form, variable

SQRT6 = 6**0.5
PI = variable("I", 2) - SQRT6 * variable("E", 2)
ABSORPTION = (0.03, 0.12, 0.27, 0.48, 0.75, 1.08)  # in units of k; it rises gently, as a step would reflect

Closure = Callable[[str, int], Form]  # the first multipole of a field that is not evolved


def truncation(field: str, l_cut: int) -> Form:
    """Plain truncation."""
    return Form()


def outgoing_wave(x: Array) -> Closure:
    """The recurrence of j_l(x = k eta) as a closure at m = 0 (Ma and Bertschinger 1995).

    It absorbs what reaches the end of a hierarchy, whenever that was emitted, so it suits neutrinos.
    """

    def closure(field: str, l_cut: int) -> Form:
        def size(l: int) -> float:
            return (2 * l + 1) * (np.sqrt((l - 1.0) * l * (l + 1) * (l + 2)) if field == "E" else 1.0)

        one, two = (size(l_cut) / size(l) * variable(field, l) for l in (l_cut - 1, l_cut - 2))
        return (2 * l_cut - 1) / x * one - two

    return closure


def free_streaming(field: str, m: int, k: Array, l_cut: int, closure: Closure) -> Equations:
    """-k C_nm Delta_m of (3.1), for the multipoles of one field below l_cut."""
    polarized = field in ("E", "B")
    minus, plus = (d_minus, d_plus) if polarized else (c_minus, c_plus)
    lowest = 2 if polarized else min(m, 1)  # m = 2 keeps an idle dipole, so that both m have the same states
    equations = {}
    for l in range(lowest, l_cut):
        form = -plus(l, m, m) * (variable(field, l + 1) if l + 1 < l_cut else closure(field, l_cut))
        if l > lowest:
            form += minus(l, m, m) * variable(field, l - 1)
        if polarized and m:
            form += d_zero(l, m, m) * (variable("E", l) if field == "B" else -variable("B", l))
        equations[field, l] = k * form
    return equations


def absorbed_streaming(field: str, m: int, k: Array, l_cut: int) -> Equations:
    """Free streaming, with a few further multipoles that absorb whatever reaches them, whenever it was emitted."""
    equations = free_streaming(field, m, k, l_cut + len(ABSORPTION), truncation)
    for l, absorption in enumerate(ABSORPTION, l_cut):
        equations[field, l] -= absorption * k * variable(field, l)
    return equations


def scattering_feedback(v_e: Form, pi: Form) -> Equations:
    """varsigma_nm Delta_m of (3.1) for l > 0: what Thomson scattering puts back."""
    return {("I", 1): 4.0 * v_e, ("I", 2): 0.1 * pi, ("E", 2): -SQRT6 / 10 * pi}


def scattered_streaming(m: int, k: Array, l_cut: int, closure: Closure, rate: Array, v_e: Form) -> Equations:
    """I, E and B, given |kappa'| and the electrons' velocity."""
    equations: Equations = {}
    for field in ("I", "E", "B") if m else ("I", "E"):
        equations |= free_streaming(field, m, k, l_cut, closure)
    for state in equations:
        if state != ("I", 0):
            equations[state] += Form({state: -rate})
    for state, form in scattering_feedback(v_e, PI).items():
        equations[state] += rate * form
    return equations


def photons_and_electrons(
    m: int, k: Array, l_cut: int, closure: Closure, rate: Array, hubble: Array, loading: Array
) -> Equations:
    """Streaming and scattering, given |kappa'|, H_C and R. No metric, no quadratic sources."""
    v_e = variable("v_e", 1)
    equations = scattered_streaming(m, k, l_cut, closure, rate, v_e)
    equations["v_e", 1] = -hubble * v_e - rate / (4 * loading) * (4.0 * v_e - variable("I", 1))
    return equations
