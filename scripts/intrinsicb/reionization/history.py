"""CAMB's background with a tanh reionization, and the models for which there is none."""

from collections.abc import Iterator
from contextlib import contextmanager

import camb
from threadpoolctl import threadpool_limits

from intrinsicb.errors import ConfigError, NumericalError
from intrinsicb.first_order.camb_setup import camb_parameters
from intrinsicb.settings.keys import Settings

CAMB_DROPS = 0.001  # optical depths up to this
TODAY = 0.01  # a redshift, within the tolerance of CAMB's search for the middle of the tanh
TRACE_OF_HELIUM = 1e-6  # CAMB's Recfast divides by Y_p
EARLIEST_MODE = 50.0  # 1/Mpc; it fixes the start of CAMB's tables, which else follows the last run in this process
LONGEST_HIERARCHIES = 4.0  # over CAMB's usual lengths; it ends the process when they outgrow its arrays


@contextmanager
def running_camb(stage: str, threads: int) -> Iterator[None]:
    """CAMB on so many threads, each of which takes whole modes, and its failures as ours."""
    try:
        with threadpool_limits({"openmp": threads, "blas": 1}):
            yield
    except camb.CAMBError as error:
        raise NumericalError(f"{stage}: CAMB failed for this cosmology ({error})") from None


def scalar_parameters(settings: Settings) -> camb.CAMBparams:
    """Linear scalar modes alone, of unit amplitude at the pivot."""
    parameters = camb_parameters(settings)
    parameters.InitPower.As, parameters.InitPower.r = 1.0, 0.0
    parameters.YHe = max(parameters.YHe, TRACE_OF_HELIUM)
    parameters.DoLensing = parameters.Want_CMB_lensing = False
    parameters.Accuracy.AccuracyBoost = settings.reionization.camb_boost
    parameters.Accuracy.lAccuracyBoost = min(1 + settings.reionization.camb_boost, LONGEST_HIERARCHIES)
    return parameters


def reionized_background(settings: Settings) -> camb.CAMBdata:
    """Raises a ConfigError, whose message starts with the key, if no tanh has the optical depth `tau_reio`."""
    tau, parameters = settings.cosmology.tau_reio, scalar_parameters(settings)
    if tau == 0:
        raise ConfigError(
            "cosmology.tau_reio: is 0, so the universe is never reionized and there is nothing to compute; "
            "give an optical depth, such as Planck's 0.054"
        )
    # This lengthens the neutrinos' hierarchy, which else costs the densities up to 2% where matter is scarce.
    parameters.WantTransfer = parameters.Transfer.high_precision = True
    parameters.Transfer.kmax = EARLIEST_MODE
    with running_camb("late_fields", threads=1):
        try:
            background = camb.get_background(parameters)
        except camb.CAMBError as error:
            if "Reionization" not in str(error):
                raise
            raise ConfigError(
                f"cosmology.tau_reio: {tau:g} needs more electrons than these baryons give after z = "
                f"{parameters.Reion.max_redshift:g}, where CAMB's tanh ends; lower it, or raise Omega_b"
            ) from None
    # CAMB says nothing when it drops a small optical depth, or leaves the tanh at z = 0 with a larger one.
    if tau <= CAMB_DROPS or background.Params.Reion.redshift < TODAY:
        raise ConfigError(
            f"cosmology.tau_reio: {tau:g} is too small for CAMB's tanh, which must pass its middle before today and "
            f"give more than {CAMB_DROPS:g}; raise it, or lower reionization.width"
        )
    return background
