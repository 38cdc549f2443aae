"""Screens, widgets and the theme. The only place where pixels exist."""
