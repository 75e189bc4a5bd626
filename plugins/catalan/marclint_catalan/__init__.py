"""What the plugins for the Catalan guides share: a record's origin, profiles, RDA terms."""

from marclint import Profile, hookimpl
from marclint_catalan.origin import (
    cataloguing_language,
    conventions,
    follows_bc_guides,
    is_bc,
    is_catalan,
    is_rda,
)

__all__ = [
    "cataloguing_language",
    "conventions",
    "follows_bc_guides",
    "is_bc",
    "is_catalan",
    "is_rda",
]


@hookimpl
def marclint_profiles() -> list[Profile]:
    return [Profile("diba", ("vinyl", "sound")), Profile("bc", ("aacr2", "rda", "recull"))]
