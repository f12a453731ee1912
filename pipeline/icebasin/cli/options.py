"""The options that several commands take."""

from pathlib import Path

import click

from icebasin.wording import LANGUAGES

FOLDER = click.Path(file_okay=False, path_type=Path)


def _remember_language(ctx: click.Context, _: click.Parameter, lang: str) -> str:
    ctx.meta["lang"] = lang
    return lang


def chosen_language(ctx: click.Context) -> str:
    """The `--lang` of the command that ran, for the messages that come after it."""
    return str(ctx.meta.get("lang", "en"))


language_option = click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    default="en",
    envvar="ICEBASIN_LANG",
    show_envvar=True,
    callback=_remember_language,
    help="Language of the messages and the report.",
)
