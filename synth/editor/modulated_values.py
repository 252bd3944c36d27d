"""Where modulation has moved each parameter at this moment, for the rings of the page's knobs."""

from collections.abc import Iterable

from synth.editor.protocol import Page, encoded
from synth.studio.studio import Studio


class ModulatedValues:
    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self._sent: dict[Page, dict[str, float]] = {}

    def read(self) -> dict[str, float]:
        """By path, for the parts that sound. They are rounded, so that a change too small to see is none."""
        return {
            f"parts.{part}.instrument.{path}": float(f"{value:.4g}")
            for part, rack in enumerate(self._studio.installer.racks)
            if rack and (routing := rack.routing) and rack.record["is_sounding"][0]
            for path, value in routing.latest_values().items()
        }

    def send_to(self, pages: Iterable[Page]) -> None:
        """Tells each visible page, unless it has these values already."""
        sent = {page: self._sent.get(page, {}) for page in pages}
        watchers = [page for page in sent if page.is_visible]
        values = self.read() if watchers else {}
        for page in watchers:
            if values != sent[page]:
                if values:
                    page.offer(encoded("modulated", {"values": values}))
                else:  # even a page that is falling behind must learn of the silence
                    page.send("modulated", {"values": values})
                sent[page] = values
        self._sent = sent
