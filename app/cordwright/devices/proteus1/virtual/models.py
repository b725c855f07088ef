"""The models that can be emulated."""

from cordwright.devices.proteus1.tables.models import Model

EARLY = "proteus1early"
"""It knows only the first specification: no version, configuration, lists, numbered banks or master settings."""
MODELS = {
    "proteus1": Model.of(0),
    "proteus1xr": Model.of(0, is_xr=True),
    "proteus2": Model.of(1, 2),
    "proteus3": Model.of(4),
    "proteus1orchestral": Model.of(0, 2),
    EARLY: Model.of(0, has_chorus_depth=False),
}
TITLES = {key: model.title + " (early firmware)" * (key == EARLY) for key, model in MODELS.items()}
