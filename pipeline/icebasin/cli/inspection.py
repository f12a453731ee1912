"""Listing what one laboratory file holds, before there is a campaign."""

import json
from dataclasses import asdict

import pandas as pd

from icebasin.readers.description import Description
from icebasin.readers.suggestion import channels_block
from icebasin.wording import translated


def as_json(found: Description) -> str:
    channels = [asdict(channel) for channel in found.channels]
    return json.dumps(
        {"format": found.format, "detected": found.detected, "channels": channels, "suggested": found.suggested}
    )


def as_text(found: Description, lang: str) -> str:
    """The format and what was detected, a table of the channels, and a `[channels]` block to paste."""
    about = [found.format]
    for key, value in found.detected.items():
        label = translated("detected", key.replace(" ", "_"), lang)
        about.append(f"{label} {value}")

    channels = pd.DataFrame([asdict(channel) for channel in found.channels])
    channels = channels.fillna({"unit": ""})
    channels.columns = [translated("listed", name, lang) for name in channels.columns]
    listing = channels.to_string(index=False, na_rep="–", float_format="{:.6g}".format)
    return "\n\n".join(["; ".join(about), listing, channels_block(found.suggested)])
