"""Results on disk."""

TABLES_FOLDER = "processed"
REPORTS_FOLDER = "reports"
OUTPUT_FOLDERS = (TABLES_FOLDER, REPORTS_FOLDER)
