"""Text, fonts and SVG to lessons; edits; worksheets."""
