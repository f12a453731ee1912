"""The settings, from `campaign.toml` or from a dict of the same shape."""

import codecs
import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pydantic import ValidationError

from icebasin.findings import Finding, InputError, error
from icebasin.ingest.contradictions import contradictions
from icebasin.ingest.sea_strength import with_sea_strength
from icebasin.ingest.settings_faults import Location, explain
from icebasin.readers.options import CommonReadOptions, ReadOptions
from icebasin.settings import CAMPAIGN_FORMAT, Settings
from icebasin.wording import say

SETTINGS_FILE = "campaign.toml"
_LARGEST_FILE = 2**20


def read_settings(folder: Path) -> tuple[Settings, list[Finding]]:
    """The settings and their faults. Faulty keys are left unset, so that the tables can still be checked."""
    return _validate(_parse(folder / SETTINGS_FILE))


def settings_from(given: Mapping[str, Any]) -> tuple[Settings, list[Finding]]:
    """As `read_settings`, from a dict, which is left as it is."""
    if not isinstance(given, Mapping):
        raise TypeError(f"settings must be a dict shaped like {SETTINGS_FILE}, not {type(given).__name__}")
    return _validate(_as_toml(given))


def with_predictions(settings: Settings, lists: Mapping[str, Any]) -> Settings:
    """`settings` with other `lists` in `[predict]`, checked as the file's are. A list that is None stays as it was."""
    stated = _as_toml(lists)
    checked, findings = _validate({"predict": dict(stated)})
    if findings:
        raise InputError(*(replace(finding, file=None) for finding in findings))
    predict = settings.predict.model_copy(update={name: getattr(checked.predict, name) for name in stated})
    return settings.model_copy(update={"predict": predict})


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
        else:
            findings = faults + contradictions(settings)
            if not faults:  # a faulty key was taken out, and would seem never to have been stated
                settings, on_strength = with_sea_strength(settings)
                findings += on_strength
            return settings, _placed(findings)
        is_first_round = not faults
        # A key that is missing in a later round is one that was taken out, and is reported already.
        faults += [explain(detail) for detail in details if is_first_round or detail["type"] != "missing"]
        # From the last, so that the entries of a list keep their numbers.
        removed = [_remove(document, detail["loc"]) for detail in reversed(details)]
        if not any(removed):
            raise InputError(*_placed(faults))


def _placed(faults: list[Finding]) -> list[Finding]:
    return [fault.placed(file=SETTINGS_FILE) for fault in faults]


def read_options(given: dict[str, Any]) -> ReadOptions:
    """`[read]`, given by other means than the file."""
    try:
        return CommonReadOptions.model_validate(given)
    except ValidationError as invalid:
        raise InputError(*map(explain, invalid.errors())) from None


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
        raise InputError(_syntax_fault(str(fault), text)) from None


def _syntax_fault(message: str, text: str) -> Finding:
    at_line = re.search(r"at line (\d+)", message)
    if at_line:
        line = int(at_line[1])
        place = say("toml_line", line=line, text=text.split("\n")[line - 1].strip()[:80])
    else:
        place = say("toml_end")
    reason = message.partition(" (at ")[0]
    return error("toml_syntax", file=SETTINGS_FILE, place=place, reason=reason)


def _decode(raw: bytes) -> str:
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        # Cyrillic comes in whole words of high bytes; Western accents come singly.
        is_cyrillic = re.search(rb"[\xc0-\xff]{3}|\d ?[\xc0-\xff]+[\"']", raw)
        return raw.decode("cp1251" if is_cyrillic else "cp1252")


def _remove(document: dict[str, Any], location: Location) -> bool:
    """Delete the deepest part of `location` that exists, and say whether any did."""
    node: Any = document
    deepest = None
    for step in location:
        in_list = isinstance(node, list) and isinstance(step, int) and step < len(node)
        in_table = isinstance(node, dict) and step in node
        if in_list or in_table:
            deepest = node, step
            node = node[step]
    if deepest is None:
        return False
    parent, key = deepest
    del parent[key]
    return True
