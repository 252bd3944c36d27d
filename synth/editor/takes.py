"""The page's recorder."""

import time
from contextlib import ExitStack

from synth.control.core import Core
from synth.editor.downloads import Downloads, new_recording
from synth.editor.feature import Feature, Notify
from synth.editor.protocol import Message, command_in
from synth.live.recorder import Recorder


class Takes(Feature):
    def __init__(self, core: Core, downloads: Downloads, notify: Notify) -> None:
        self._core, self._downloads, self._notify = core, downloads, notify
        self._recorder: Recorder | None = None
        self._recording = ExitStack()

    def status(self) -> Message:
        take = self._recorder
        if not take or take.has_failed:
            return {"recording": None}
        return {"recording": {"seconds": int(take.seconds), "is_paused": take.is_paused}}

    def close(self) -> None:
        self._recording.close()

    @command_in("takes")
    def record(self) -> None:
        if self._recorder and self._recorder.has_failed:
            self.stop_recording()
        if self._recorder:
            return
        file = new_recording(time.strftime("take-%Y-%m-%d-%H%M%S"), ".wav")

        def warn(text: str) -> None:
            if take.has_failed and take.seconds:
                self._downloads.announce(file, f"{text}. The first {take.seconds:.1f} s are kept.", True)
            else:
                self._notify(text, True)

        take = Recorder(self._core, file, warn=warn)
        self._recorder = self._recording.enter_context(take)
        self._notify("Recording starts with the first note.", False)

    @command_in("takes")
    def pause_recording(self) -> None:
        if self._recorder:
            self._recorder.is_paused = not self._recorder.is_paused

    @command_in("takes")
    def stop_recording(self) -> None:
        take, self._recorder = self._recorder, None
        self._recording.close()
        if not take or take.has_failed:  # which was told when it happened
            return
        if take.files:
            self._downloads.announce(take.files[0], f"Recorded {take.files[0]}")
        else:
            self._notify("Nothing was played, so nothing is kept.", False)
