"""Pydantic's complaints about the settings, put into the user's words."""

from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel
from pydantic_core import ErrorDetails

from icebasin.findings import Finding, InputError, error
from icebasin.settings import Settings
from icebasin.wording import Text, say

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


def explain(detail: ErrorDetails) -> Finding:
    location, kind = detail["loc"], detail["type"]
    key = _key_as_written(location)
    value = repr(detail["input"])[:80]
    if kind == "extra_forbidden":
        return unknown_key(key, str(location[-1]), _known_keys(location[:-1]))
    if kind == "missing":
        return error("key_missing", key=key)
    if kind == "quantity":
        return error("key_not_quantity", key=key, value=value)
    if kind == "range":
        limits = detail["ctx"]
        unit = "" if limits["unit"] == "1" else " " + limits["unit"]
        return error("key_range", key=key, value=value, low=limits["low"], high=limits["high"], unit=unit)
    return error("key_fault", key=key, value=value, reason=_expectation(detail))


def unknown_key(key: str, name: str, known: list[str]) -> Finding:
    """`name` is the last part of `key`."""
    nearest = get_close_matches(name.lower(), known, n=1, cutoff=0.5)
    if nearest:
        return error("key_unknown_near", key=key, nearest=nearest[0])
    return error("key_unknown", key=key, known=known)


def _key_as_written(location: Location) -> str:
    """Such as `propulsor[1].count`, with entries counted from 1."""
    key = ""
    for step in location:
        if isinstance(step, int):
            key += f"[{step + 1}]"
        elif step not in _SOURCE_ALTERNATIVES:
            key += f".{step}"
    return key.lstrip(".")


def _expectation(detail: ErrorDetails) -> Text | str:
    kind, context = detail["type"], detail.get("ctx", {})
    if isinstance(context.get("error"), InputError):
        return context["error"].findings[0].text
    if set(detail["loc"]) & _SOURCE_ALTERNATIVES:
        return say("expected_source")
    if kind == "literal_error":
        return say("expected_choice", known=context["expected"].replace(" or ", ", "))
    if kind == "greater_than_equal":
        return say("expected_at_least", limit=context["ge"])
    if kind == "less_than_equal":
        return say("expected_at_most", limit=context["le"])
    for start, code in _EXPECTED.items():
        if kind.startswith(start):
            return say(code)
    return detail["msg"]


def _known_keys(location: Location) -> list[str]:
    model: type[BaseModel] = Settings
    for step in location:
        if isinstance(step, str) and step in model.model_fields:
            model = _model_in(model.model_fields[step].annotation) or model
    return [field.alias or name for name, field in model.model_fields.items()]


def _model_in(annotation: Any) -> type[BaseModel] | None:
    """The table of settings within a type such as `tuple[Propulsor, ...]` or `Body | None`."""
    parts = get_args(annotation)
    if not parts and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    for part in parts:
        model = _model_in(part)
        if model is not None:
            return model
    return None
