"""The public records and reference files that some tests read, when they are beside the clone."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
RECORDS = SHARED / "records"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
