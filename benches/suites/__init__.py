"""The suites, by the names that the command takes."""

from . import extremes, overview, reading, scale, sensors, speed, sweeps, techniques

SUITES = {
    "overview": overview.overview,
    "large": overview.large,
    "networks": speed.networks,
    "families": speed.families,
    "hard": speed.hard,
    "variants": speed.variants,
    "cactus": speed.cacti,
    "threads": speed.threads,
    "large-variants": scale.large_variants,
    "lengths": scale.lengths,
    "strong": scale.strong,
    "growth": scale.growth,
    "time-limits": scale.time_limits,
    "inexact": sensors.inexact,
    "budget": sensors.budget,
    "curve": sensors.curve,
    "extremes": extremes.extremes,
    "techniques": techniques.techniques,
    "sweeps": sweeps.sweeps,
    "reading": reading.reading,
}
