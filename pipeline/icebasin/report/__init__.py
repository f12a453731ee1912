"""Stage 4: results become figures and a PDF."""
