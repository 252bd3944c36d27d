"""The frame at which a message that arrives now should sound."""

import threading


class FrameClock:
    """A device asks for audio a buffer at a time, and all that arrived meanwhile would sound at the buffer's start.

    Running on from the moment when it last asked delays each message by one buffer instead, which keeps their spacing.
    """

    def __init__(self, sample_rate: int, frames_asked: int = 0) -> None:
        self.latest_frame = frames_asked
        self._sample_rate = sample_rate
        self._frames = frames_asked
        self._step_frames = 0
        self._stepped_at_s = 0.0
        self._lock = threading.Lock()

    @property
    def buffer_s(self) -> float:
        return self._step_frames / self._sample_rate

    def frame(self, frames_asked: int, now_s: float, delay_frames: int = 0) -> int:
        """Call it often, as that is how it learns when the device asked.

        It never goes back: the timeline sorts by frame, so a note-off would overtake its note.
        """
        with self._lock:
            if frames_asked > self._frames:
                self._frames, self._step_frames, self._stepped_at_s = frames_asked, frames_asked - self._frames, now_s
            # A device that is late must not push messages further into the future.
            elapsed_frames = min(round((now_s - self._stepped_at_s) * self._sample_rate), self._step_frames)
            self.latest_frame = max(self.latest_frame, self._frames + elapsed_frames + delay_frames)
            return self.latest_frame
