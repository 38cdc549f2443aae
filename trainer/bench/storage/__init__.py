"""The store under load, crashes and kills."""
