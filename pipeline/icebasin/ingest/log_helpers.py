"""How many helpers a campaign's logs are worth. It imports no library, so that they can start while those load."""

from contextlib import AbstractContextManager, suppress
from itertools import islice
from pathlib import Path

from icebasin.helpers import standing_by
from icebasin.readers.source import LOG_SUFFIXES

# A helper takes as long to load the libraries as to reduce most of so many small logs.
LOGS_FOR_A_HELPER = 200
_MOST_FILES_SEEN = 2000


def ready_for_logs(folder: Path) -> AbstractContextManager[None]:
    """If `folder` holds many logs, a helper loads what it needs for them while this process does the same."""
    count = 0
    with suppress(OSError):
        files = islice(folder.rglob("*"), _MOST_FILES_SEEN)
        count = sum(file.suffix.lower() in LOG_SUFFIXES for file in files)
    wanted = 1 if count > LOGS_FOR_A_HELPER else 0
    return standing_by(wanted, "icebasin.ingest.logs", "icebasin_schemas.checks", "scipy.ndimage")
