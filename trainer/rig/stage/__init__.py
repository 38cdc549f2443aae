"""The Arduino that moves and powers the magnet: its wire protocol, driver and firmware."""
