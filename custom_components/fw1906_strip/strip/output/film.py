"""Turns what the stage shows into one frame after another."""

from ..render.picture import picture_of
from ..render.stage import Stage
from ..state.halves import Looks, Mask
from .ceiling import Ceiling
from .frame import Frame, Framer
from .glide import Glide
from .lookahead import Lookahead

MOST_OF_THE_LOAD = 0.9


class Film:
    """The latest frame, and what the next ones need to follow it smoothly."""

    def __init__(self, stage: Stage, framer: Framer) -> None:
        """Start black."""
        self.frame = framer.black
        self._stage = stage
        self._framer = framer
        self._ceiling = Ceiling()
        self._glide: Glide | None = None
        self._lookahead = Lookahead(self._frame_at)

    @property
    def is_black(self) -> bool:
        """Return whether the latest frame lights no LED."""
        return self.frame.data == self._framer.black.data

    def show(self, time: float) -> None:
        """Make the frame for a time."""
        is_regular = self._stage.only_loops
        self.frame = self._lookahead.frame(time) if is_regular else self._frame_at(time)

    def go_black(self) -> None:
        """Show nothing, as LEDs without power do."""
        self.frame = self._framer.black
        self.forget_frames()

    def forget_frames(self) -> None:
        """Start afresh from the latest frame, since the stage has changed."""
        self._lookahead.clear()
        self._glide = None

    def reconsider(self) -> None:
        """Do the same after a command, which may leave the effects more current."""
        self.forget_frames()
        self._ceiling.reconsider()

    def limited_to(self, looks: Looks, dimmed: Mask) -> float:
        """Return the share of their brightness that the limit leaves some halves.

        It is 1 if others take part of the load, as dimming these then shows at once.
        """
        if not self._framer.has_limit:
            return 1
        kind = self._stage.lights.state.kind
        looks = looks.copy()
        looks.lit &= looks.effect == 0
        exact = self._framer.at_rest(picture_of(kind, looks)).exact
        if (
            self._stage.layers
            or (exact * dimmed[:, None]).sum() < MOST_OF_THE_LOAD * exact.sum()
        ):
            return 1
        return float(self._framer.share(exact) ** (1 / kind.calibration.gamma))

    def _frame_at(self, time: float) -> Frame:
        stage, framer, ceiling = self._stage, self._framer, self._ceiling
        picture, moving = stage.picture(time)
        if not (is_held_down := framer.has_limit and stage.has_effects):
            ceiling.lift()
        if not (moving.any() or stage.flashes):
            frame = framer.at_rest(picture, ceiling.at(time))
            ceiling.lower_to(frame.share)
            return frame
        if is_held_down:
            # Fades and flashes pass, so the ceiling leaves them out.
            steady = framer.at_rest(stage.goal(time, at_end=False), ceiling.at(time))
            ceiling.lower_to(steady.share)
        if not moving.any():
            return framer.at_rest(picture, ceiling.at(time))
        if self._glide is None:
            goal = stage.goal(time, at_end=True)
            self._glide = framer.glide(self.frame, goal, ceiling.at(time))
        return framer.in_fade(
            picture, moving, self._glide, self.frame, ceiling.at(time)
        )
