import struct

import numpy as np
import pytest
import soundfile

from engines.pad.model import PadLayer
from synth.errors import SynthError
from synth.formats.pad_export import export_tables

TABLES = {"size": 32768, "count": 2, "lowest_hz": 220, "highest_hz": 450}


def test_each_table_is_a_loop_that_names_its_pitch(tmp_path):
    paths = export_tables(PadLayer(tables=TABLES, antialias=False, bandwidth_cents=0), tmp_path / "new")
    assert [path.name for path in paths] == ["table-01-221hz.wav", "table-02-450hz.wav"]
    for path in paths:
        audio, rate = soundfile.read(path)
        content = path.read_bytes()
        assert struct.unpack_from("<I", content, 4) == (len(content) - 8,)
        fields = struct.unpack_from("<15I", content, content.rindex(b"smpl") + 8)
        key, loop_count, loop = fields[3] + fields[4] / 2**32, fields[7], fields[11:13]
        assert (audio.shape, loop_count, loop) == ((32768, 2), 1, (0, 32767))
        assert audio.std(axis=0) == pytest.approx(0.1, rel=1e-3)
        assert np.abs(np.fft.rfft(audio[:, 0])).argmax() * rate / 32768 == pytest.approx(440 * 2 ** ((key - 69) / 12))


def test_a_mono_layer_has_one_channel(tmp_path):
    assert soundfile.info(export_tables(PadLayer(tables=TABLES, stereo=False), tmp_path)[0]).channels == 1


def test_a_file_in_the_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "taken").write_text("kept")
    with pytest.raises(SynthError, match="cannot make this folder"):
        export_tables(PadLayer(tables=TABLES), tmp_path / "taken")
    assert (tmp_path / "taken").read_text() == "kept"
