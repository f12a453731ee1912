"""Output that stays readable where a Windows code page lacks our symbols."""

import codecs
import io
import sys
import unicodedata

_PLAIN = {"−": "-", "√": "sqrt", "′": "'", "…": "...", "·": "*", "×": "x", "²": "^2", "³": "^3", "⁴": "^4", "⁵": "^5"}


def _spell(symbol: str) -> str:
    name = unicodedata.name(symbol, "")
    if name.startswith("GREEK"):
        letter = name.split()[-1].replace("LAMDA", "LAMBDA")
        return letter.title() if symbol.isupper() else letter.lower()
    # An escape loses nothing, and TOML reads it, so a suggested channel name can still be pasted.
    return _PLAIN.get(symbol, f"\\u{ord(symbol):04x}" if ord(symbol) <= 0xFFFF else f"\\U{ord(symbol):08x}")


def _spell_out(fault: UnicodeError) -> tuple[str, int]:
    if not isinstance(fault, UnicodeEncodeError):
        raise fault
    return "".join(map(_spell, fault.object[fault.start : fault.end])), fault.end


def spell_out_missing_symbols() -> None:
    codecs.register_error("icebasin_spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="icebasin_spell_out")
