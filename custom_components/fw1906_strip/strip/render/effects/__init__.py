"""The effects. To add one, write its module and list it here."""

from .aurora import Aurora
from .base import Effect
from .breathe import Breathe
from .candle import Candle
from .chase import Chase
from .comet import Comet
from .fire import Fire
from .fireworks import Fireworks
from .forest import Forest
from .lava import Lava
from .ocean import Ocean
from .rainbow import ColorLoop, Rainbow
from .scanner import Scanner
from .sparkle import Sparkle
from .storm import Storm
from .sun import Sunrise, Sunset
from .tv import Tv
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
        Sunset,
        Aurora,
        Ocean,
        Forest,
        Lava,
        Storm,
        Sparkle,
        Chase,
        Scanner,
        Fireworks,
        Tv,
    )
}
