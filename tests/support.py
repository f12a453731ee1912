"""Small synthetic campaigns and records for the tests."""

from pathlib import Path

import pytest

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
