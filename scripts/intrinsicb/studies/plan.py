"""The further runs of a study, and which stored stages each can start from."""

from dataclasses import replace
from typing import Any, NamedTuple

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.study import Study
from intrinsicb.inputs.other_codes.spellings import QUANTITY
from intrinsicb.settings.dependencies import keys_behind, parameters_of
from intrinsicb.settings.keys import SPECTRA, Settings
from intrinsicb.studies.variants import raised

STAGE_INPUTS = {
    "recombination": (),
    "transfer": ("recombination",),
    "green": ("recombination",),
    "covariance": ("recombination", "transfer", "green"),
    "quadrature": ("recombination", "covariance"),
    "spectrum": ("quadrature",),
}
SHARED_IN_SWEEPS = ("recombination", "transfer", "green", "covariance")
INTRINSIC_SPECTRA = ("BB", "EE")


def variant_layers(fiducial: Settings) -> dict[str, dict[str, Any]]:
    """What the figures and claims vary. As layers of the config, they get the presets that suit their sources."""
    return {
        "paper/velocity_dipole": {"sources": "velocity_dipole"},
        "beyond/other_spectra": {"spectra": list(INTRINSIC_SPECTRA if fiducial.is_intrinsic else SPECTRA)},
        "beyond/all": {"sources": "all"},
        "beyond/complete_collision": {"sources": "complete_collision"},
        "beyond/intrinsic": {
            "sources": "intrinsic",
            "spectra": [s for s in fiducial.spectra if s in INTRINSIC_SPECTRA],
        },
    }


class Run(NamedTuple):
    """A dataset to compute. `shared` names the stages that it has in common with other runs, by their kind."""

    kind: str
    settings: Settings
    shared: dict[str, str]


def point_name(values: tuple[float, ...]) -> str:
    return "_".join(map(str, values))


class Plan:
    """Every dataset of a study that belongs to no named model. Its name is its path without the suffix.

    What a run starts from never depends on which other values a scan or a sweep has, so a new value redoes no other.
    """

    def __init__(self, study: Study) -> None:
        self.study, self.fiducial = study, study.models["fiducial"]
        self.runs: dict[str, Run] = {}
        self._first_with: dict[Settings, str] = {}
        self.budget = {key: self._add(f"budget/{key}", run) for key, run in raised(self.fiducial).items()}
        self.refused: dict[str, str] = {}  # the variants that the fiducial model excludes, with the reason
        for name, layer in variant_layers(self.fiducial).items():
            try:
                self._add(name, study.variant({"method": "quadrature"} | layer))
            except ConfigError as error:
                self.refused[name] = str(error).removeprefix("variant.")
        self.scans = {
            key: [self._add(self._scan_name(key, value), scan[value]) for value in sorted(scan)]
            for key, scan in study.scans.items()
        }
        self.sweep = [
            self._add(f"sweep/{point_name(values)}", point, self._sweep_stages(values, point))
            for values, point in study.sweep_points.items()
        ]

    def _scan_name(self, key: str, value: Any) -> str:
        """Most scans pass through the fiducial model's own value."""
        is_fiducial = self.study.scans[key][value].numerics == self.fiducial.numerics
        return "scans/shared/fiducial" if is_fiducial else f"scans/{key}/{value}"

    def _add(self, name: str, settings: Settings, shared: dict[str, str] | None = None) -> str:
        settings = replace(settings, method="quadrature")
        first = self._first_with.setdefault(settings, name)
        is_copy = first != name and not self._as_fiducial("quadrature", settings)
        self.runs[name] = Run("spectrum", settings, {"spectrum": first} if is_copy else shared or {})
        return name

    def _sweep_stages(self, values: tuple[float, ...], settings: Settings) -> dict[str, str]:
        """The stages that some swept parameter does not enter are runs of their own, named by those that do."""
        shared: dict[str, str] = {}
        swept = [f"cosmology.{QUANTITY[axis]}" for axis in self.study.sweep_axes]
        for kind in SHARED_IN_SWEEPS:
            keys = keys_behind(kind)
            entering = tuple(value for key, value in zip(swept, values, strict=True) if key in keys)
            if 0 < len(entering) < len(values):
                name = f"sweep/shared/{point_name(entering)}/{kind}"
                self.runs.setdefault(name, Run(kind, settings, dict(shared)))
                shared[kind] = name
        return shared

    def _as_fiducial(self, kind: str, settings: Settings) -> bool:
        return parameters_of(kind, settings) == parameters_of(kind, self.fiducial)

    def starting_points(self, name: str) -> dict[str, str]:
        """The latest stored stages that a run can use, by their kind. It computes the others in memory."""
        run = self.runs[name]

        def stored(kind: str) -> dict[str, str]:
            if kind not in ("spectrum", run.kind) and self._as_fiducial(kind, run.settings):
                return {kind: f"fiducial/{kind}"}
            if kind in run.shared:
                return {kind: run.shared[kind]}
            return {key: found for stage in STAGE_INPUTS[kind] for key, found in stored(stage).items()}

        return stored(run.kind)
