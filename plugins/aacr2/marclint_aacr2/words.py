"""The plugin's data folder and its word lists."""

from pathlib import Path

from marclint.cataloguing.wordlists import WordLists

DATA = Path(__file__).parent / "data"
WORDS = WordLists(DATA / "words.txt")
