"""Drawing lessons and ink, where millimetres become pixels."""
