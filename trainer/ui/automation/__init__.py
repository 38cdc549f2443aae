"""Using the app without a person: for the demo, benchmarks and tests."""
