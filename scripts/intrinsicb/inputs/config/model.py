"""One model, from layers of raw settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from intrinsicb.errors import ConfigError
from intrinsicb.inputs.config.cosmology import apply_layer, build_cosmology
from intrinsicb.inputs.other_codes.spellings import QUANTITY, Parameters
from intrinsicb.inputs.plain.keys import convert, convert_section, keys_of
from intrinsicb.inputs.plain.messages import Note, error, join, unknown_key
from intrinsicb.inputs.plain.values import to_choice, to_list, to_mapping
from intrinsicb.inputs.x_e.table import Table, helium_notes, read_xe_table, reionization_notes, table_hash
from intrinsicb.settings import declaration, limits, precision
from intrinsicb.settings.combinations import check_combination
from intrinsicb.settings.keys import NAMED_SOURCES, SECTIONS, SPECTRA, Recombination, Settings, Vegas, groups_named


@dataclass(frozen=True)
class _Preset:
    """The one key that is no setting: it stands for values of others."""

    precision: str = declaration.key("default", "preset of the grids", choices=tuple(precision.PRESETS), enters="")


TOP_LEVEL = keys_of(Settings) | keys_of(_Preset)
MODEL_KEYS = (*SECTIONS, *TOP_LEVEL)
PLAIN_SECTIONS = {name: section for name, section in SECTIONS.items() if name not in ("cosmology", "recombination")}


def _top_level_value(name: str, value: Any, place: str) -> Any:
    if name == "sources":
        groups = TOP_LEVEL[name].metadata["choices"]
        names = [to_choice(item, [*NAMED_SOURCES, *groups], place) for item in to_list(value, place)]
        if not names:
            raise error(place, f"is empty; give {' or '.join(NAMED_SOURCES)}, or some of {', '.join(groups)}")
        return groups_named(names)
    converted = convert(TOP_LEVEL[name], value, place)
    return tuple(one for one in SPECTRA if one == "BB" or one in converted) if name == "spectra" else converted


def unknown_model_key(place: str, key: object, known: tuple[str, ...] = MODEL_KEYS) -> ConfigError:
    """The error for an unknown key of a model, which is often a known one outside its section."""
    sections = {"cosmology": [*QUANTITY, "file"], "recombination": list(keys_of(Recombination))}
    sections |= {name: list(keys_of(section)) for name, section in PLAIN_SECTIONS.items()}
    name = str(key).rpartition(".")[2]
    homes = [f"{section}: {{{name}: ...}}" for section, keys in sections.items() if name in keys]
    return unknown_key(place, key, known, f"write {' or '.join(homes)}." if homes else "")


@dataclass(frozen=True)
class Draft:
    """The layers so far: each value is converted, but they are not yet checked against each other."""

    cosmology: Parameters = field(default_factory=dict)
    recombination: Recombination = field(default_factory=Recombination)
    table: Table | None = None
    sections: Mapping[str, dict[str, Any]] = field(default_factory=dict)
    top_level: Mapping[str, Any] = field(default_factory=dict)
    ell_place: str | None = None  # the model that set vegas.ell
    notes: tuple[Note, ...] = ()

    def with_layer(self, raw: Any, place: str = "") -> "Draft":
        """The draft with one more layer, which stands at `place` in the config."""
        draft = self
        for key, value in to_mapping(raw, place).items():
            if key not in MODEL_KEYS:
                raise unknown_model_key(place, key)
            here = join(place, key)
            if key == "cosmology":
                parameters, notes = apply_layer(draft.cosmology, value, here)
                draft = replace(draft, cosmology=parameters, notes=(*draft.notes, *notes))
            elif key == "recombination":
                draft = draft._with_recombination(value, here)
            elif key in PLAIN_SECTIONS:
                given = convert_section(PLAIN_SECTIONS[key], value, here)
                draft = replace(draft, sections={**draft.sections, key: draft.sections.get(key, {}) | given})
                if key == "vegas" and "ell" in given:
                    draft = replace(draft, ell_place=place)
            else:
                draft = replace(draft, top_level={**draft.top_level, key: _top_level_value(key, value, here)})
        return draft

    def _with_recombination(self, raw: Any, place: str) -> "Draft":
        given = convert_section(Recombination, raw, place)
        if given.get("table") is None:
            if "version" in given or (given and self.table):
                return replace(self, recombination=Recombination(**given), table=None)
            return self
        if "version" in given:
            raise error(place, "version selects our own Recfast, and table replaces it; keep one")
        here = join(place, "table")
        try:
            table = read_xe_table(given["table"])
        except ConfigError as cause:
            raise error(here, str(cause)) from None
        recombination = Recombination(table=given["table"], table_sha256=table_hash(table))
        notes = (*self.notes, *reionization_notes(table, here))
        return replace(self, recombination=recombination, table=table, notes=notes)

    def _vegas(self, l_max: int, place: str) -> Vegas:
        vegas = Vegas(**self.sections.get("vegas", {}))
        ell = sorted(set(vegas.ell))
        binding = self.ell_place == place or self.top_level.get("method") == "vegas"
        if ell[-1] > l_max and self.ell_place is not None and binding:
            raise error(
                join(place, "vegas.ell"),
                f"{ell[-1]} is above l_max = {l_max}; remove it, or raise numerics.l_max",
            )
        return replace(vegas, ell=tuple(l for l in ell if l <= l_max) or (l_max,))

    def resolve(self, place: str = "") -> tuple[Settings, list[Note]]:
        """The validated settings of the model at `place`."""
        cosmology, slips = build_cosmology(self.cosmology, join(place, "cosmology"))
        notes = [*self.notes, *slips]
        if self.table:
            notes += helium_notes(self.table, cosmology, "recombination.table")
        top_level = dict(self.top_level)
        preset = top_level.pop("precision", _Preset.precision)
        settings = precision.with_preset(Settings(cosmology, self.recombination, **top_level), preset, self.sections)
        settings = replace(settings, vegas=self._vegas(settings.numerics.l_max, place))
        try:
            check_combination(settings)
            limits.check_limits(settings)
        except ConfigError as cause:
            raise ConfigError(join(place, str(cause))) from None
        return settings, list(dict.fromkeys(notes))


def resolve_model(*layers: Mapping[str, Any] | None) -> tuple[Settings, list[Note]]:
    """The settings that the layers give, later ones overriding earlier ones and the defaults."""
    draft = Draft()
    for layer in layers:
        draft = draft.with_layer(layer)
    return draft.resolve()
