"""Made-up notes with the traits of other instruments, and with the flaws of real files."""

import numpy as np
import pytest
import soundfile

from synth import SynthError, SynthWarning, analyze
from tests.dsp.analysis.test_pitch import RATE, SAW, noise, tone
from tests.sound import band_rms, db, hz_of, rms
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


def test_two_notes_in_a_row_are_not_taken_for_the_key_between_them(analysed):
    cycles = np.cumsum(np.repeat([hz_of(60), hz_of(62)], [2 * RATE, RATE])) / RATE
    with pytest.raises(SynthError, match="like a slide or a tune"):
        analysed(np.linspace(0.3, 0.25, len(cycles)) * np.sin(2 * np.pi * cycles))


@pytest.mark.parametrize("hz", [300, 2000])
def test_a_narrow_band_of_noise_is_refused_unless_a_key_is_given(analysed, hz):
    audio = np.fft.irfft(np.fft.rfft(noise(1.5)) * (np.abs(np.fft.rfftfreq(3 * RATE // 2, 1 / RATE) / hz - 1) < 0.03))
    with pytest.raises(SynthError, match=r"noise in a narrow band.*--key"):
        analysed(audio)
    assert analysed(audio, keys=round(69 + 12 * np.log2(hz / 440)))[0].loop_s


def test_a_key_in_the_wrong_octave_is_pointed_out(analysed):
    with pytest.warns(SynthWarning, match="taken as key 48, but sounds like key 60"):
        assert analysed(blown(seconds=0.3), keys="C3")[0].key == 48


def hum(frames):
    return sum(0.006 / rank * np.sin(2 * np.pi * 50 * rank * np.arange(frames) / RATE + rank) for rank in (1, 2, 3, 5))


@pytest.mark.parametrize(
    "background",
    [hum, lambda frames: 0.06 * noise(frames / RATE), lambda frames: np.pad(noise(0.002), (999, frames))[:frames]],
    ids=["hum", "hiss", "a knock"],
)
def test_a_struck_note_starts_at_once_and_dies_away_whatever_surrounds_it(analysed, background):
    audio = np.pad(struck(69, 4e-4) * np.exp(-6 * TIME_S), (RATE // 2, RATE))
    note, play = analysed(audio + background(len(audio)))
    played = play(1.6)
    assert note.key == 69 and not note.loop_s and np.abs(played).argmax() < 0.02 * RATE
    assert db(rms(played[3 * RATE // 2 :]) / rms(played[: RATE // 10])) < -60


def test_hum_does_not_become_rumble_under_the_note(analysed):
    audio = np.pad(blown(72), (RATE // 2, 0))
    played = analysed(audio + hum(len(audio)))[1](0.7)[RATE // 4 :]
    assert db(band_rms(played, 30, 300, RATE) / band_rms(played, 500, 550, RATE)) < -50


def test_hum_with_no_pause_to_show_it_is_no_second_note(analysed):
    assert analysed(blown() + 4 * hum(len(TIME_S)))[0].key == 60


def test_a_soft_start_is_not_taken_for_hum(analysed):
    audio = blown(48, seconds=1.2) * np.interp(np.arange(round(1.2 * RATE)) / RATE, [0.6, 0.8], [0.15, 1])
    assert max(errors_db(audio, analysed(audio)[1](1), RATE, hz_of(48))) < 2


def test_of_several_takes_the_loudest_is_used(analysed):
    takes = [np.pad(gain * blown(key, seconds=0.4), (0, RATE // 5)) for key, gain in ((60, 0.7), (62, 1), (64, 0.8))]
    with pytest.warns(SynthWarning, match=r"several sounds; the loudest is taken, from 0\.6 to 1\.0 s"):
        note, _ = analysed(np.concatenate(takes))
    assert note.partials.key == pytest.approx(62, abs=0.02)


def test_the_stronger_of_two_close_modes_is_kept_and_neither_turns_into_hiss(analysed):
    modes = {1: 1, 10: 0.1, 10.38: 0.3}
    audio = sum(tone(220 * ratio, [level]) for ratio, level in modes.items()) * np.exp(-2 * TIME_S)
    played = analysed(audio)[1](0.7)[RATE // 5 :]
    assert db(band_rms(played, 2270, 2300, RATE) / band_rms(played, 210, 230, RATE)) == pytest.approx(db(0.3), abs=2)
    assert db(band_rms(played, 2020, 2150, RATE) / band_rms(played, 2270, 2300, RATE)) < -25


def test_a_glockenspiel_whose_key_is_given_has_the_pitch_of_its_lowest_mode(analysed):
    modes = {1: 0.75, 2.75: 0.24, 3.41: 0.02, 3.79: 0.02, 5.31: 0.18, 6.9: 1, 8.7: 0.09, 10.53: 0.22, 12.75: 0.08}
    modes |= dict.fromkeys((2, 4.76, 5.9, 7.9, 9.3), 0.002)  # faint lines, which suggest a stretched series
    audio = sum(tone(hz_of(84) * ratio, [level]) for ratio, level in modes.items()) * np.exp(-3 * TIME_S)
    assert analysed(audio + 1e-4 * noise(), keys=84)[0].partials.key == pytest.approx(84, abs=0.05)
