"""The importer of PADsynth."""

import numpy as np
import pytest
from pytest import approx

from engines.pad.model import PadLayer
from synth.formats.zyn.pad import pad_layer
from tests.synth.formats.zyn.test_playing import branch, entries


def imported(top=None, **sections):
    xml = "".join(f"<{tag.upper()}>{entries(**values)}</{tag.upper()}>" for tag, values in sections.items())
    return PadLayer(**pad_layer(branch(entries(**top or {}) + xml)))


def span_share(layer):
    """The width of the fundamental's whole profile, over its frequency."""
    return (2 ** (layer.bandwidth_cents / 1200) - 1) * layer.profile.reach


def test_the_defaults():
    layer = imported()
    assert layer.tables.size == 131072
    assert layer.tables.pitches_hz() == approx(77.78 * 2 ** (np.arange(8) / 2), rel=1e-4)
    assert 0.1 * 10 ** (layer.volume_db / 20) == approx(0.1268, rel=1e-3)
    assert (layer.interpolation, layer.antialias, layer.exact_levels) == ("linear", False, False)


@pytest.mark.parametrize(("density", "octaves", "count"), [(0, 0, 1), (0, 3, 3), (4, 1, 8), (5, 1, 12), (6, 7, 64)])
def test_the_number_of_tables(density, octaves, count):
    tables = imported(sample_quality={"samples_per_octave": density, "octaves": octaves, "basenote": 1}).tables
    assert tables.count == count
    assert np.exp(np.log(tables.pitches_hz()).mean()) == approx(98.109, rel=1e-4)


def test_the_largest_tables_are_within_the_limit():
    assert imported(sample_quality={"samples_per_octave": 6, "octaves": 7, "samplesize": 6}).table_bytes() == 256 << 20


@pytest.mark.parametrize(("code", "cents"), [(0, 0.25), (500, 18.37), (1000, 2500)])
def test_without_autoscale_the_span_is_twice_the_bandwidth(code, cents):
    layer = imported({"bandwidth": code}, harmonic_profile={"autoscale": False})
    assert span_share(layer) == approx(2 * (2 ** (cents / 1200) - 1), rel=1e-3)


def test_autoscale_fits_the_bandwidth_to_the_body_of_the_profile():
    rectangle = {"base_type": 1, "base_par1": 0, "width": 127}  # 7.6 of the 512 steps
    assert span_share(imported({"bandwidth": 1000}, harmonic_profile=rectangle)) == approx(3.238 * 128, rel=1e-3)


def test_the_profile():
    codes = {"base_type": 2, "base_par1": 127, "frequency_multiplier": 127, "width": 53, "one_half": 2}
    codes |= {"modulator_par1": 127, "modulator_frequency": 51, "amplitude_multiplier_type": 3}
    codes |= {"amplitude_multiplier_mode": 2, "amplitude_multiplier_par1": 127, "amplitude_multiplier_par2": 0}
    assert imported(harmonic_profile=codes).profile.model_dump() == {
        "shape": "exponential",
        "reach": 1,
        "peaks": 32,
        "warp_depth": 2.5,
        "warp_lobes": 4,
        "fill": 0.25,
        "half": "lower",
        "contour": {"shape": "flat_top", "mode": "divide", "narrowness": 1023, "amount": 0.001},
    }


def test_modes_and_scales():
    assert [imported({"mode": code}).mode for code in range(4)] == ["bands", "lines", "continuous", "lines"]
    assert [imported({"bandwidth_scale": code}).bandwidth_scale for code in (0, 1, 6, 7, 8)] == [1, 0, 2, -0.5, 1]


def test_the_fundamental_is_never_protected():
    layer = imported(resonance={"enabled": True, "protect_fundamental_frequency": True})
    assert not layer.resonance.protect_fundamental


def test_its_fixed_frequency_switch_is_an_integer():
    assert imported(frequency_parameters={"fixed_freq": 1}).key_tracking == 0
    assert imported(frequency_parameters={"fixed_freq": 1, "fixed_freq_et": 64}).key_tracking == 1
