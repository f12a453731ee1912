"""Results on disk."""

OUTPUT_FOLDERS = TABLES_FOLDER, REPORTS_FOLDER = "processed", "reports"
