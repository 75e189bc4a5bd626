"""The plugin's data files."""

from pathlib import Path

from marclint.cataloguing.wordlists import WordLists

DATA = Path(__file__).parent
WORDS = WordLists(DATA / "words.txt")
