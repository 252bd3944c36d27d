"""The frame at which a message that arrives now should sound."""


class FrameClock:
    """A device asks for audio a buffer at a time, and all that arrived meanwhile would sound at the buffer's start.

    Running on from the moment when it last asked delays each message by one buffer instead, which keeps their spacing.
    """

    def __init__(self, sample_rate: int) -> None:
        self._sample_rate = sample_rate
        self._frames = 0
        self._step_frames = 0
        self._stepped_at_s = 0.0

    @property
    def buffer_s(self) -> float:
        return self._step_frames / self._sample_rate

    def frame(self, frames_asked: int, now_s: float) -> int:
        """Call it often: it knows only as well as that when the device asked."""
        if frames_asked != self._frames:
            self._frames, self._step_frames, self._stepped_at_s = frames_asked, frames_asked - self._frames, now_s
        # A device that is late must not push messages further into the future.
        return self._frames + min(round((now_s - self._stepped_at_s) * self._sample_rate), self._step_frames)
