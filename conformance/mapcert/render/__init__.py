"""Turns a report into text, JSON, JUnit, SARIF or HTML."""
