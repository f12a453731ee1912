"""How many helpers a campaign's logs are worth. It imports no library, so that one can start while those load."""

from contextlib import suppress
from itertools import islice
from pathlib import Path

from icebasin.readers.source import LOG_SUFFIXES

# A helper takes as long to load the libraries as to reduce most of so many small logs.
LOGS_FOR_A_HELPER = 200
_MOST_FILES_SEEN = 2000


def has_many_logs(folder: Path) -> bool:
    """Whether `folder` holds enough of them for a helper."""
    count = 0
    with suppress(OSError):
        files = islice(folder.rglob("*"), _MOST_FILES_SEEN)
        count = sum(file.suffix.lower() in LOG_SUFFIXES for file in files)
    return count > LOGS_FOR_A_HELPER
