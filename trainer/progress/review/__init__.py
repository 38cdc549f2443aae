"""What a teacher sees of the attempts: charts for the app and the report alike, and the exported files."""
