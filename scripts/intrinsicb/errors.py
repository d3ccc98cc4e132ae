"""The errors that a user can meet. Each message names the place, the cause and the way out."""


class IntrinsicbError(Exception):
    """Base of all errors of this package."""


class ConfigError(IntrinsicbError, ValueError):
    """A setting or an input file is wrong. Raised before any work starts."""


class DatasetError(IntrinsicbError):
    """A stored dataset cannot be read, written or trusted."""


class NumericalError(IntrinsicbError, ArithmeticError):
    """A solver failed, or a result is not finite."""
