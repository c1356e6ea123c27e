"""The effects. To add one, write its module and list it here."""

from .base import Effect
from .breathe import Breathe
from .candle import Candle
from .comet import Comet
from .fire import Fire
from .rainbow import ColorLoop, Rainbow
from .sunrise import Sunrise
from .twinkle import Twinkle
from .white_drift import WhiteDrift

EFFECTS: dict[str, type[Effect]] = {
    effect.name: effect
    for effect in (
        Rainbow,
        ColorLoop,
        Breathe,
        Comet,
        Twinkle,
        Candle,
        Fire,
        WhiteDrift,
        Sunrise,
    )
}
