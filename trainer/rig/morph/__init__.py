"""The Sensel Morph pad: its wire protocol and drivers, and finding the pen among its contacts."""
