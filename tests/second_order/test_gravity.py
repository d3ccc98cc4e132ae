"""The terms that BFK leave out, against their real-space forms integrated over the sphere."""

import numpy as np
from hypothesis import settings

from support.checks import assert_within_envelope, seeded
from support.models import model
from support.on_the_sphere import BASIS, N, scalar_mode, side_directions, stokes_multipole, thomson
from support.random_modes import on_random_triangles, random_modes, tabulated_sources

UNPOLARIZED = np.eye(2) / 2


def both_orders(n_l, m, total, difference, seed):
    """Our sources, and the two ways to pair the modes. Each mode gains its wave number and direction."""
    triangle, modes = (1.0, (total + difference) / 2, (total - difference) / 2), random_modes(n_l, seed)
    found = tabulated_sources(model(sources="intrinsic", numerics={"n_l": n_l}), modes, triangle, m)
    for mode, k, direction in zip(modes, triangle[1:], side_directions(*triangle), strict=True):
        mode.update(k=k, direction=direction)
    return found, [modes, modes[::-1]]


def along_the_ray(metric, light, intensity, e_mode):
    """-W n.grad X - 4 (n.grad A + D') X + grad_perp W . dX/dn - 4 W n.grad A, with X carried parallel to itself."""
    W, u = metric["A"] - metric["D"], metric["direction"]
    n_grad_metric, n_grad_light = (1j * mode["k"] * (N @ mode["direction"])[:, None, None] for mode in (metric, light))

    def field(step):
        turned = N + step * (u - (N @ u)[:, None] * N), BASIS - step * (BASIS @ u)[..., None] * N[:, None]
        return scalar_mode(light["direction"], intensity, e_mode, *turned)

    delay_and_redshift = -(W * n_grad_light + 4 * (n_grad_metric * metric["A"] + metric["D_dot"])) * field(0)
    lensing = 1j * metric["k"] * W * (field(1e-5) - field(-1e-5)) / 2e-5
    return delay_and_redshift + lensing - 4 * W * n_grad_light * light["A"] * UNPOLARIZED


@settings(seeded, max_examples=8)
@on_random_triangles
def test_the_sources_of_propagation_are_time_delay_redshift_and_lensing(n_l, m, total, difference, seed):
    found, orders = both_orders(n_l, m, total, difference, seed)
    photons = sum(along_the_ray(one, two, two["I"], two["E"]) for one, two in orders) / 2
    neutrinos = sum(along_the_ray(one, two, two["nu"], {}) for one, two in orders) / 2
    fields = {"L_I": (photons, "I"), "L_E": (photons, "E"), "L_B": (photons, "B"), "L_nu": (neutrinos, "I")}
    expected = {(name, l): stokes_multipole(*fields[name], l, m) for name, l in found if name in fields}
    assert_within_envelope([found[c] for c in expected], list(expected.values()), 1e-6)


def light_and_its_collisions(mode):
    """The first-order coherency matrix, and its change per optical depth."""
    light, v = scalar_mode(mode["direction"], mode["I"], mode["E"]), -1j * mode["v_e"] * mode["direction"]
    return light, (
        thomson(UNPOLARIZED + 1e-5 * light, 1e-5 * v) - thomson(UNPOLARIZED - 1e-5 * light, -1e-5 * v)
    ) / 2e-5


@settings(seeded, max_examples=8)
@on_random_triangles
def test_the_further_source_of_the_line_of_sight_is_what_scattering_does_to_i_times_p(n_l, m, total, difference, seed):
    """P - I P is screened as a whole, so its source holds  -(I P)' / |kappa'| - I P."""
    found, orders = both_orders(n_l, m, total, difference, seed)
    source = 0
    for one, two in orders:
        (i, i_dot), (p, p_dot) = (
            np.trace(light_and_its_collisions(one), axis1=2, axis2=3),
            light_and_its_collisions(two),
        )
        source -= ((i + i_dot)[:, None, None] * p + i[:, None, None] * p_dot) / 2
    expected = {(name, l): stokes_multipole(source, name[-1], l, m) for name, l in found if name.startswith("IP")}
    assert_within_envelope([found[c] for c in expected], list(expected.values()), 1e-6)
