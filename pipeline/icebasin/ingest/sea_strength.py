"""The sea ice's flexural strength from its temperature and salinity, where the settings state none."""

from icebasin.findings import Finding, error, info, warning
from icebasin.physics import sea_ice
from icebasin.settings import Sea, Settings
from icebasin.wording import say

_SLUSH = 0.5  # a brine volume above which there is more brine than ice
_SALTIEST_AS_FRACTION = 0.02  # 20 ‰, written as a fraction by mistake


def with_sea_strength(settings: Settings) -> tuple[Settings, list[Finding]]:
    """The settings with `[sea] flexural_strength` filled in, for every analysis alike, and the findings."""
    sea = settings.sea
    temperature = sea.ice_temperature
    salinity = sea.ice_salinity
    if sea.flexural_strength or (temperature is None and salinity is None):
        return settings, []
    if temperature is None:
        return settings, [warning("brine_incomplete", stated="ice_salinity", missing="ice_temperature")]
    if salinity is None:
        return settings, [warning("brine_incomplete", stated="ice_temperature", missing="ice_salinity")]

    brine = float(sea_ice.brine_volume(temperature, salinity))
    per_cent = round(100 * brine, 1)
    ice = say("brine_of_ice", temperature=temperature, salinity=salinity, brine=per_cent)
    if brine > _SLUSH:
        return settings, [error("brine_slush", ice=ice)]
    strength = float(sea_ice.flexural_strength(brine))
    findings = [info("strength_from_brine", strength=round(strength / 1e3), ice=ice)]
    if brine > sea_ice.MOST_BRINE:
        findings.append(warning("brine_beyond_formula", ice=ice, most=100 * sea_ice.MOST_BRINE))
    if 0 < salinity <= _SALTIEST_AS_FRACTION:
        findings.append(warning("salinity_as_fraction", salinity=salinity, meant=1000 * salinity))

    # The strength stays out of the keys that count as written by the user.
    values = dict(sea) | {"flexural_strength": strength}
    filled = Sea.model_construct(sea.model_fields_set - {"flexural_strength"}, **values)
    return settings.model_copy(update={"sea": filled}), findings
