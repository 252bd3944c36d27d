"""Where the settings are kept, for those who must ask without importing their model."""

from pathlib import Path

import platformdirs


def settings_file() -> Path:
    return platformdirs.user_config_path("halosynth", appauthor=False) / "settings.yaml"
