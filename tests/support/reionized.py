"""The reionized models that the tests run, and their stages in memory."""

from dataclasses import replace
from functools import cache

import numpy as np

from intrinsicb.reionization.e_mode import recombination_e_mode
from intrinsicb.reionization.fields import late_fields
from intrinsicb.reionization.power import late_power
from support.camb_runs import camb_for
from support.models import OTHER, model

PLANCK = model(
    cosmology={
        "H0": 67.36, "ombh2": 0.02237, "omch2": 0.12, "Y_p": 0.2454, "N_eff": 3.046, "T_cmb": 2.7255,
        "A_s": 2.1e-9, "n_s": 0.9649, "tau_reio": 0.0544,
    }
)  # fmt: skip
EVOLVING = {"w0": -0.75, "wa": -0.86, "n_run": -0.02}  # w crosses -1
EARLY = model(cosmology=OTHER | EVOLVING | {"tau_reio": 0.3, "m_nu": 0.3}, reionization={"width": 1.0})  # at z = 24

fields_of, e_mode_of = cache(late_fields), cache(recombination_e_mode)


@cache
def power_of(settings):
    return late_power(settings, fields_of(settings))


def changed(settings, section, **keys):
    return replace(settings, **{section: replace(getattr(settings, section), **keys)})


def reionized_camb_for(settings, **accuracy):
    parameters = camb_for(settings.cosmology, **accuracy)
    parameters.Reion.Reionization, parameters.Reion.delta_redshift = True, settings.reionization.width
    parameters.Reion.set_tau(settings.cosmology.tau_reio)
    return parameters


def primordial(settings, k):
    c = settings.cosmology
    log_k = np.log(k / c.k_pivot)
    return c.A_s * np.exp((c.n_s - 1) * log_k + c.n_run * log_k**2 / 2)
