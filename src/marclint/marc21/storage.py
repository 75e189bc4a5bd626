"""Rules for how a record is stored in its file."""

from marclint import RuleSet

rules = RuleSet()
