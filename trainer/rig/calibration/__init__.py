"""Finding where the stage lies under the pad, and how strong its magnet is."""
