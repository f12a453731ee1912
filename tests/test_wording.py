import re
from string import Formatter

from icebasin.wording import catalogue
from support import ROOT


def test_both_languages_have_every_phrase_with_the_same_blanks():
    for code, phrase in catalogue().items():
        english, russian = ({part[1] for part in Formatter().parse(phrase[lang])} - {None} for lang in ("en", "ru"))
        assert english == russian, code


def test_every_code_in_the_source_has_a_phrase():
    source = "".join(file.read_text(encoding="utf-8") for file in (ROOT / "pipeline").rglob("*.py"))
    used = set(re.findall(r'\b(?:error|warning|info|say|report)\)?\(\s*"(\w+)"', source))
    assert len(used) > 100
    assert used <= set(catalogue())
