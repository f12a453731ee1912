"""Small synthetic campaigns and records for the tests."""

from pathlib import Path

import pytest
from click.testing import CliRunner

from icebasin.cli import main

ROOT = Path(__file__).parent.parent


def shared(*parts):
    path = ROOT.parent.joinpath("shared", *parts)
    if not path.exists():
        pytest.skip("the public reference data are not beside this checkout")
    return path


def campaign(folder, settings="", **tables):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "campaign.toml").write_text(settings, encoding="utf-8")
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n"


SHIP = """scale = 25
[ship]
length = 120
beam = 24
draft = 8
[basin]
water_density = 1000
ice_density = 900
"""
SEA = "[sea]\nwater_density = 1000\nice_density = 900\n"
PUNCH = "run,kind,thickness,peak_force,remark\n1,breakthrough,0.02,{},=1+1\n2,breakthrough,0.03,1900,\n"
NATURAL = 'scale = 20\n[basin]\nice = "natural"\n'


def record(path, time, **channels):
    """A log in SI. A channel is an array."""
    units = {"speed": "m/s", "position": "m", "deflection": "m", "rate": "1/s", "torque": "Nm"}
    header = ",".join(["time [s]", *(f"{name} [{units.get(name.split('_')[-1], 'N')}]" for name in channels)])
    path.write_text(csv(header, zip(time, *channels.values(), strict=True)))


def codes(findings):
    return {finding.code for finding in findings}


def command(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
