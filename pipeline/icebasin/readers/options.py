"""The settings that override what the readers would guess."""

import codecs
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from icebasin.units import parse_quantity


def listed(given: Any) -> Any:
    return given if isinstance(given, list | tuple) else [given]


def _text_encoding(name: str) -> str:
    try:
        "".encode(name)
        return codecs.lookup(name).name
    except LookupError:
        raise ValueError("not a text encoding; try utf-8, utf-16, cp1251 or cp1252") from None


Source = str | Annotated[int, Field(ge=1, strict=True)]
_HERTZ = BeforeValidator(lambda given: parse_quantity(given, "1/s") if isinstance(given, str) else given)
_NAMED_DELIMITER = BeforeValidator(lambda given: {"tab": "\t", "space": " "}.get(str(given), given))


class _Options(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, populate_by_name=True, allow_inf_nan=False)


class ReadOptions(_Options):
    """`header_row` counts lines from 1; 0 says that there is no header."""

    encoding: Annotated[str, AfterValidator(_text_encoding)] | None = None
    delimiter: Annotated[Literal[",", ";", "\t", "|", " "], _NAMED_DELIMITER] | None = None
    decimal: Literal[".", ","] | None = None
    header_row: Annotated[int, Field(ge=0)] | None = None
    sheet: Source | None = None
    sample_rate: Annotated[float, _HERTZ, Field(gt=0)] | None = None


class CalibrationSpec(_Options):
    """`signal` and `load` are columns of `file`; `unit` is the load's, where the file does not say."""

    file: Annotated[tuple[str, ...], BeforeValidator(listed), Field(min_length=1)]
    signal: Source = 1
    load: Source = 2
    unit: str | None = None


class ChannelSpec(_Options):
    source: Annotated[tuple[Source, ...], BeforeValidator(listed)] = Field((), alias="from")
    unit: str | None = None
    factor: float = 1.0
    offset: float = 0.0
    calibration: CalibrationSpec | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_bare_source(cls, given: Any) -> Any:
        return given if isinstance(given, dict | cls) else {"from": given}
