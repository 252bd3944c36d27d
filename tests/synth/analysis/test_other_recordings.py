"""Made-up notes with the traits of other instruments, and with the flaws of real files."""

import numpy as np
import pytest
import soundfile

from synth import SynthError, analyze
from tests.dsp.analysis.test_pitch import RATE, SAW, noise, tone
from tests.sound import band_rms, db, hz_of
from tests.synth.analysis.hearing import errors_db, player

TIME_S = np.arange(round(0.8 * RATE)) / RATE


@pytest.fixture
def analysed(tmp_path):
    """Gives the note that was found, and a function that plays it."""

    def analyse(audio, rate=RATE, subtype="FLOAT", **options):
        soundfile.write(tmp_path / "note.wav", audio, rate, subtype)
        (note,) = analyze(tmp_path / "note.wav", tmp_path / "note.yaml", **options)
        return note, lambda seconds: player(tmp_path / "note.yaml", max(rate, 22050))(note.key, 0.7, seconds)

    return analyse


def blown(key=60, rate=RATE, **traits):
    audio = tone(hz_of(key), rate=rate, **traits)
    return audio * -np.expm1(-np.arange(len(audio)) / (0.015 * rate))


def struck(key, stiffness):
    partials_hz = {
        rank: hz_of(key) * rank * np.sqrt((1 + stiffness * rank**2) / (1 + stiffness)) for rank in range(1, 25)
    }
    return sum(tone(hz, [1 / rank]) * np.exp(-2 * TIME_S * rank**0.7) for rank, hz in partials_hz.items())


@pytest.mark.parametrize(
    ("key", "make", "loops"),
    [
        (50, lambda: blown(50, levels=[level * (1 if at % 2 == 0 else 0.03) for at, level in enumerate(SAW)]), True),
        (69, lambda: blown(69, vibrato_cents=90), True),
        (36, lambda: blown(36, levels=[0, 0.1, *SAW[1:]], vibrato_cents=20), True),
        (91, lambda: blown(91) + 0.02 * noise(), True),
        (33, lambda: struck(33, 2e-4), False),
        (88, lambda: struck(88, 4e-3), False),
    ],
    ids=["clarinet", "wide vibrato", "no fundamental", "high and breathy", "low string", "high string"],
)
def test_other_instruments_are_within_2_db(analysed, key, make, loops):
    note, play = analysed(audio := make())
    assert (note.key, bool(note.loop_s)) == (key, loops)
    assert max(errors_db(audio, play(0.6), RATE, hz_of(key))) < 2


@pytest.mark.parametrize(
    "flawed",
    [
        lambda audio: np.pad(audio, (RATE, RATE // 4)) + 0.003 * np.resize(noise(), len(audio) + 5 * RATE // 4),
        lambda audio: np.pad(audio, RATE // 10) + 0.3,
        lambda audio: np.column_stack([audio, 0 * audio]),
        lambda audio: np.column_stack([audio, -audio]),
        lambda audio: np.column_stack([audio, -0.7 * np.roll(audio, 2)]),
        lambda audio: 0.003 * audio,
        lambda audio: audio[: RATE // 8],
    ],
    ids=["hiss before it", "offset", "one side", "opposite sides", "nearly opposite", "very quiet", "short"],
)
def test_a_files_flaws_do_not_reach_the_instrument(analysed, flawed):
    audio = blown(seconds=0.5)
    note, play = analysed(flawed(audio))
    resynthesis = play(0.4)
    assert note.key == 60 and np.abs(resynthesis[: RATE // 50]).max() > 0.3 * np.abs(resynthesis).max()
    assert max(errors_db(audio, resynthesis, RATE, hz_of(60))) < 2


@pytest.mark.parametrize(("rate", "subtype"), [(22050, "PCM_U8"), (48000, "PCM_16"), (192000, "PCM_24")])
def test_a_clipped_note_at_any_rate_and_depth_is_played_as_it_is(analysed, rate, subtype):
    audio = np.clip(7 * blown(rate=rate, seconds=0.4), -0.9, 0.9)
    assert max(errors_db(audio, analysed(audio, rate, subtype)[1](0.3), rate, hz_of(60))) < 2


def test_rumble_too_low_to_hear_does_not_become_noise_that_is_heard(analysed):
    audio = analysed(blown(72) + 0.03 * np.sin(2 * np.pi * 9 * TIME_S))[1](0.6)[RATE // 10 :]
    assert db(band_rms(audio, 30, 300, RATE) / band_rms(audio, 500, 550, RATE)) < -60


def test_a_bars_modes_off_the_harmonic_series_are_kept(analysed):
    modes = {1: (1, 0.3), 3.93: (0.3, 0.1), 9.6: (0.1, 0.06), 16.4: (0.03, 0.04)}
    audio = sum(tone(440 * ratio, [level]) * np.exp(-TIME_S / life_s) for ratio, (level, life_s) in modes.items())
    note, play = analysed(audio + 1e-4 * noise())
    assert note.partials.key == pytest.approx(69, abs=0.02) and not note.loop_s
    wanted_db, got_db = (
        db(np.array([band_rms(each[: RATE // 8], 440 * ratio - 40, 440 * ratio + 40, RATE) for ratio in modes]))
        for each in (audio, play(0.2))
    )
    assert got_db - got_db[0] == pytest.approx(wanted_db - wanted_db[0], abs=1)


@pytest.mark.parametrize(
    ("times_s", "levels_db", "loops"),
    [
        ([0, 0.3, 1.5], [-25, 0, -5], True),
        ([0, 0.01, 1.5], [-25, 0, -4], False),
        ([0, 0.015, 0.035, 0.07, 0.5, 1.5], [-30, 0, -2, -22, -45, -90], False),
        ([0, 0.05, 0.3, 1.5], [-25, 0, -5, -5], True),
    ],
    ids=["a bow that eases off", "a long string", "a piano's top", "an accent"],
)
def test_held_notes_loop_and_struck_ones_do_not(analysed, times_s, levels_db, loops):
    audio = tone(1760, SAW[:3], seconds=1.5)
    audio *= 10 ** (np.interp(np.arange(len(audio)) / RATE, times_s, levels_db) / 20)
    assert bool(analysed(audio)[0].loop_s) == loops


@pytest.mark.parametrize("step", [7, 9, 11, 16])
def test_a_softer_second_note_is_a_chord_too_unless_a_key_picks_one(analysed, step):
    audio = tone(220) + 0.3 * tone(220 * 2 ** (step / 12), SAW[:6])
    with pytest.raises(SynthError, match="like a chord"):
        analysed(audio)
    assert analysed(audio, keys=57)[0].partials.key == pytest.approx(57, abs=0.1)


def test_a_siren_is_refused(analysed):
    with pytest.raises(SynthError, match="no steady pitch"):
        analysed(0.3 * np.sin(2 * np.pi * np.cumsum(200 * 2 ** (2 * TIME_S)) / RATE))
