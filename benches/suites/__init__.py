"""The suites, by the names that the command takes."""

from . import extremes, overview, proofs, reading, scale, sensors, speed, sweeps, techniques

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
    "short-range": proofs.short_range,
    "location": proofs.location,
    "atlas": proofs.atlas,
    "open": proofs.open_atlas,
    "long-proofs": proofs.long_proofs,
    "extremes": extremes.extremes,
    "techniques": techniques.techniques,
    "sweeps": sweeps.sweeps,
    "reading": reading.reading,
}
