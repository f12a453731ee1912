"""The settings, from `campaign.toml` or from a dict of the same shape."""

import codecs
import os
import re
import tomllib
from collections.abc import Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any, get_args

import numpy as np
import pandas as pd
from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from icebasin.findings import Finding, InputError, error
from icebasin.readers.options import ReadOptions
from icebasin.settings import CAMPAIGN_FORMAT, Condition, Settings, Ship
from icebasin.wording import Text, say
from icebasin_schemas.inputs import LOG

SETTINGS_FILE = "campaign.toml"
_LARGEST_FILE = 2**20
# Pydantic's kinds of error by how they begin, and the names that it gives to the two kinds of a channel's source.
_EXPECTED = {
    "int_": "expected_integer",
    "float_": "expected_number",
    "finite_": "expected_number",
    "bool_": "expected_flag",
    "string_type": "expected_text",
    "string_too_short": "expected_something",
    "too_short": "expected_something",
    "model_": "expected_table",
    "dict_": "expected_table",
}
_SOURCE_ALTERNATIVES = {"constrained-str", "constrained-int"}
Location = tuple[str | int, ...]


def read_settings(folder: Path) -> tuple[Settings, list[Finding]]:
    """The settings and their faults. Faulty keys are left unset, so that the tables can still be checked."""
    return _validate(_parse(folder / SETTINGS_FILE))


def settings_from(given: Mapping[str, Any]) -> tuple[Settings, list[Finding]]:
    """As `read_settings`, from a dict, which is left as it is."""
    if not isinstance(given, Mapping):
        raise TypeError(f"settings must be a dict shaped like {SETTINGS_FILE}, not {type(given).__name__}")
    return _validate(_as_toml(given))


def _as_toml(value: Any) -> Any:
    """A copy in the types that TOML has. A key whose value is None is left out."""
    if isinstance(value, Mapping):
        return {key: _as_toml(entry) for key, entry in value.items() if entry is not None}
    if isinstance(value, np.ndarray | np.generic | pd.Series | pd.Index | pd.api.extensions.ExtensionArray):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [_as_toml(entry) for entry in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value


def _validate(document: dict[str, Any]) -> tuple[Settings, list[Finding]]:
    """Each round takes the faulty keys out of `document`, until what is left is valid."""
    version = document.get("format")
    if isinstance(version, int) and version > CAMPAIGN_FORMAT:
        raise InputError(error("newer_format", file=SETTINGS_FILE, found=version, known=CAMPAIGN_FORMAT))
    faults: list[Finding] = []
    while True:
        try:
            settings = Settings.model_validate(document)
        except ValidationError as invalid:
            details = invalid.errors()
            told = bool(faults)
            faults += [_explain(detail) for detail in details if not (told and detail["type"] == "missing")]
            if not any([_remove(document, detail["loc"]) for detail in reversed(details)]):  # noqa: C419
                raise InputError(*(fault.placed(file=SETTINGS_FILE) for fault in faults)) from None
        else:
            return settings, [fault.placed(file=SETTINGS_FILE) for fault in faults + _contradictions(settings)]


def read_options(given: dict[str, Any]) -> ReadOptions:
    """`[read]`, given by other means than the file."""
    try:
        return ReadOptions.model_validate(given)
    except ValidationError as invalid:
        raise InputError(*map(_explain, invalid.errors())) from None


def _parse(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise InputError(error("no_campaign", folder=path.parent))
    try:
        if path.stat().st_size > _LARGEST_FILE:
            raise InputError(error("settings_too_large", file=SETTINGS_FILE))
        text = _decode(path.read_bytes()).replace("\r\n", "\n").replace("\r", "\n")
        return tomllib.loads(text)
    except (OSError, UnicodeError, RecursionError) as fault:
        raise InputError(error("input_unreadable", file=SETTINGS_FILE, reason=fault)) from None
    except tomllib.TOMLDecodeError as fault:
        place = say("toml_end")
        if found := re.search(r"at line (\d+)", str(fault)):
            place = say("toml_line", line=found[1], text=text.split("\n")[int(found[1]) - 1].strip()[:80])
        reason = str(fault).partition(" (at ")[0]
        raise InputError(error("toml_syntax", file=SETTINGS_FILE, place=place, reason=reason)) from None


def _decode(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Cyrillic comes in whole words of high bytes; Western accents come singly.
        return raw.decode("cp1251" if re.search(rb"[\xc0-\xff]{3}|\d ?[\xc0-\xff]+[\"']", raw) else "cp1252")


def _remove(document: Any, location: Location) -> bool:
    """Delete the deepest part of `location` that exists."""
    parent = key = None
    for step in location:
        in_list = isinstance(document, list) and isinstance(step, int) and step < len(document)
        if in_list or (isinstance(document, dict) and step in document):
            parent, key, document = document, step, document[step]
    if parent is not None:
        del parent[key]
    return parent is not None


def _explain(detail: ErrorDetails) -> Finding:
    location, kind, context = detail["loc"], detail["type"], detail.get("ctx", {})
    key = "".join(
        f"[{step + 1}]" if isinstance(step, int) else f".{step}"
        for step in location
        if step not in _SOURCE_ALTERNATIVES
    ).lstrip(".")
    value = repr(detail["input"])[:80]
    if kind == "extra_forbidden":
        return _unknown(key, str(location[-1]), _known_keys(location[:-1]))
    if kind == "missing":
        return error("key_missing", key=key)
    if kind == "quantity":
        return error("key_not_quantity", key=key, value=value)
    if kind == "range":
        unit = "" if context["unit"] == "1" else " " + context["unit"]
        return error("key_range", key=key, value=value, low=context["low"], high=context["high"], unit=unit)
    return error("key_fault", key=key, value=value, reason=_expectation(detail))


def _expectation(detail: ErrorDetails) -> Text | str:
    kind, context = detail["type"], detail.get("ctx", {})
    if isinstance(context.get("error"), InputError):
        return context["error"].findings[0].text
    if set(detail["loc"]) & _SOURCE_ALTERNATIVES:
        return say("expected_source")
    if kind == "literal_error":
        return say("expected_choice", known=context["expected"].replace(" or ", ", "))
    if kind in ("greater_than_equal", "less_than_equal"):
        return say("expected_at_least" if "ge" in context else "expected_at_most", limit=next(iter(context.values())))
    known = next((code for start, code in _EXPECTED.items() if kind.startswith(start)), None)
    return say(known) if known else detail["msg"]


def _unknown(key: str, name: str, known: list[str]) -> Finding:
    nearest = get_close_matches(name.lower(), known, n=1, cutoff=0.5)
    if nearest:
        return error("key_unknown_near", key=key, nearest=nearest[0])
    return error("key_unknown", key=key, known=known)


def _known_keys(location: Location) -> list[str]:
    model: type[BaseModel] = Settings
    for step in location:
        if isinstance(step, str) and step in model.model_fields:
            model = _model_in(model.model_fields[step].annotation) or model
    return [field.alias or name for name, field in model.model_fields.items()]


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def _contradictions(settings: Settings) -> list[Finding]:
    ship, faults = settings.ship, []
    channels = LOG.for_propulsors(settings.propulsor_names).names
    faults += [_unknown(f"channels.{name}", name, channels) for name in settings.channels if name not in channels]
    for table in ("propulsor", "condition"):
        names = [entry.name.casefold() for entry in getattr(settings, table)]
        faults += [error("name_twice", table=table, name=name) for name in sorted(set(names)) if names.count(name) > 1]
    for condition in settings.condition:
        draft = condition.draft or ship.draft
        if condition.depth and draft and condition.depth <= draft:
            faults.append(error("aground", name=condition.name, depth=condition.depth, draft=draft))
    if ship.length and (ship.bow_length or 0) + (ship.parallel_length or 0) > ship.length:
        faults.append(error("parts_exceed_length", length=ship.length))
    loadings: list[Ship | Condition] = [ship, *settings.condition]
    for entry in loadings:
        draft = entry.draft or ship.draft
        if ship.length and ship.beam and draft:
            block = entry.displacement and entry.displacement / (1025 * ship.length * ship.beam * draft)
            if block and not 0.1 < block < 1.2:
                faults.append(error("displacement_implausible", displacement=entry.displacement, block=block))
            box = ship.length * (ship.beam + 2 * draft)
            if entry.wetted_surface and not 0.2 < entry.wetted_surface / box < 2:
                faults.append(error("surface_implausible", surface=entry.wetted_surface, box=box))
    for group in settings.propulsor:
        # Real propellers absorb some 20…1500 kW on each square metre of D².
        if group.power and group.diameter and group.power / group.diameter**2 < 2e3:
            faults.append(error("power_implausible", name=group.name, power=group.power, diameter=group.diameter))
    return faults
