"""A whole config: the fiducial model, named models, convergence scans and a sweep."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.model import MODEL_KEYS, Draft, unknown_model_key
from intrinsicb.inputs.config.names import check_names
from intrinsicb.inputs.other_codes.lacking import lack_of, stand_in
from intrinsicb.inputs.other_codes.spellings import QUANTITY, quantity_of
from intrinsicb.inputs.plain.keys import convert, keys_of
from intrinsicb.inputs.plain.messages import Note, error, join, unknown_key
from intrinsicb.inputs.plain.values import is_null, to_float, to_list, to_mapping
from intrinsicb.inputs.plain.yaml_file import load_yaml
from intrinsicb.settings.keys import Numerics, Settings

__all__ = ["Study", "load_yaml", "resolve_study"]

STUDY_KEYS = ("models", "scans", "sweep")
MAX_SWEEP_POINTS = 10_000
AFTER_RECOMBINATION = ("A_s", "n_s", "k_pivot", "tau_reio")  # parameters that x_e does not depend on

Axes = dict[str, tuple[float, ...]]


@dataclass(frozen=True)
class Study:
    """Every model that a config asks for, validated."""

    models: dict[str, Settings]
    scans: dict[str, dict[Any, Settings]]
    sweep_axes: Axes
    sweep_points: dict[tuple[float, ...], Settings]
    notes: list[Note]
    _fiducial: Draft = field(repr=False, compare=False)

    def variant(self, layer: Mapping[str, Any]) -> Settings:
        """The fiducial model with one more layer."""
        return self._fiducial.with_layer(layer, "variant").resolve("variant")[0]


def _model_drafts(fiducial: Draft, sections: Sequence[Any]) -> dict[str, Draft]:
    drafts: dict[str, Draft] = {}
    for section in sections:
        models = to_mapping(section, "models")
        check_names(models)
        for name, layer in models.items():
            place = join("models", name)
            if not is_null(layer):
                drafts[name] = drafts.get(name, fiducial).with_layer(layer, place)
            elif drafts.pop(name, None) is None:
                raise error(place, "has no keys; indent them below it, or write {} for a copy of fiducial")
    check_names(drafts)
    return drafts


def _scan_values(sections: Sequence[Any]) -> dict[str, list[Any]]:
    known = keys_of(Numerics)
    scans = {}
    for section in sections:
        for key, raw in to_mapping(section, "scans").items():
            if key not in known:
                hint = "cosmological parameters go under sweep." if key in QUANTITY else ""
                raise unknown_key("scans", key, known, hint)
            place = join("scans", key)
            items = [] if is_null(raw) else to_list(raw, place)
            scans[key] = list(dict.fromkeys(convert(known[key], item, place) for item in items))
    return {key: values for key, values in scans.items() if values}


def _sweep_axes(sections: Sequence[Any]) -> Axes:
    axes: dict[str, tuple[str, tuple[float, ...]]] = {}
    for section in sections:
        spelled: dict[str, str] = {}
        for key, raw in to_mapping(section, "sweep").items():
            place = join("sweep", str(key))
            if lack := lack_of(str(key)):
                raise error(place, f"intrinsicb does not have {lack.physics}; remove the key")
            if refused := stand_in(str(key)):
                raise error(place, f"{refused[1]}; sweep {refused[0]} in its place")
            if key in keys_of(Numerics):
                raise error(place, "is no cosmological parameter; keys of numerics go under scans")
            quantity = quantity_of(key, "sweep")
            items = [] if is_null(raw) else to_list(raw, place)
            if items and spelled.setdefault(quantity, key) != key:
                raise error("sweep", f"{spelled[quantity]} and {key} both set {quantity}; keep one")
            if items or quantity not in spelled:
                axes[quantity] = key, tuple(dict.fromkeys(to_float(item, place) for item in items))
    kept = {key: values for key, values in axes.values() if values}
    if (size := math.prod(map(len, kept.values()))) > MAX_SWEEP_POINTS:
        raise error("sweep", f"has {size} points; use at most {MAX_SWEEP_POINTS}")
    return kept


def _point(fiducial: Draft, section: str, values: dict[str, Any], place: str) -> tuple[Settings, list[Note]]:
    """One point of a scan or sweep. Its errors say which, since they may name other keys than its own."""
    try:
        settings, notes = fiducial.with_layer({section: values}, place).resolve(place)
    except ConfigError as cause:
        point = ", ".join(f"{key} = {value}" for key, value in values.items())
        text = str(cause).removeprefix(f"{place}.")
        raise error(f"{place}, at {point}", text) from None
    return settings, [Note(note.text.replace(f"{place}.{section}.", f"{place}."), note.warning) for note in notes]


def resolve_study(*layers: Mapping[str, Any] | None) -> Study:
    """The study that the layers give, later ones overriding earlier ones."""
    fiducial = Draft()
    sections: dict[str, list[Any]] = {key: [] for key in STUDY_KEYS}
    for layer in layers:
        given = to_mapping(layer, "")
        for key in given:
            if key not in MODEL_KEYS + STUDY_KEYS:
                raise unknown_model_key("", key, MODEL_KEYS + STUDY_KEYS)
        for key in STUDY_KEYS:
            sections[key].append(given.pop(key, None))
        fiducial = fiducial.with_layer(given)

    notes: list[Note] = []

    def noted(resolved: tuple[Settings, list[Note]]) -> Settings:
        notes.extend(resolved[1])
        return resolved[0]

    models = {"fiducial": noted(fiducial.resolve())}
    for name, draft in _model_drafts(fiducial, sections["models"]).items():
        models[name] = noted(draft.resolve(join("models", name)))
    scans = {
        key: {value: noted(_point(fiducial, "numerics", {key: value}, join("scans", key))) for value in values}
        for key, values in _scan_values(sections["scans"]).items()
    }
    axes = _sweep_axes(sections["sweep"])
    points = {
        point: noted(_point(fiducial, "cosmology", dict(zip(axes, point, strict=True)), "sweep"))
        for point in product(*axes.values())
        if point
    }
    if fiducial.table and (frozen := [key for key in axes if QUANTITY[key] not in AFTER_RECOMBINATION]):
        text = f"sweep: x_e(z) stays that of recombination.table, and does not follow {', '.join(frozen)}"
        notes.append(Note(text, warning=True))
    return Study(models, scans, axes, points, list(dict.fromkeys(notes)), fiducial)
