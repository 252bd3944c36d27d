"""Where the factory's files and the user's settings are kept."""

from pathlib import Path

import platformdirs


def factory_folder() -> Path:
    """Inside the package once it is installed, and beside it in a checkout."""
    package = Path(__file__).parent
    return package / "factory_presets" if (package / "factory_presets").is_dir() else package.parent / "presets"


def factory_data_folder() -> Path:
    return factory_folder() / "data"


def settings_file() -> Path:
    return platformdirs.user_config_path("halosynth", appauthor=False) / "settings.yaml"
