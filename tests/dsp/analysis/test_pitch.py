import numpy as np
import pytest
import soundfile

from dsp.analysis.periodicity import pitch_track
from dsp.analysis.pitch import NoPitchError, note_pitch
from tests.needs import SHARED, need
from tests.sound import cents

RATE = 44100
NOTES = SHARED / "data" / "notes"
SAW = [1 / number for number in range(1, 25)]


def tone(hz, levels=SAW, seconds=0.8, stiffness=0.0, vibrato_cents=0.0, rate=RATE):
    time_s = np.arange(round(seconds * rate)) / rate
    cycles = np.cumsum(hz * 2 ** (vibrato_cents / 1200 * np.sin(2 * np.pi * 5.5 * time_s))) / rate
    places = [number * np.sqrt((1 + stiffness * number**2) / (1 + stiffness)) for number in range(1, len(levels) + 1)]
    audible = [(place, level) for place, level in zip(places, levels, strict=True) if place * hz < 0.45 * rate]
    return 0.1 * sum(level * np.sin(2 * np.pi * place * cycles + place**2) for place, level in audible)


def noise(seconds=0.8, slope=0.0):
    spectrum = np.fft.rfft(np.random.default_rng(1).normal(size=round(seconds * RATE)))
    audio = np.fft.irfft(spectrum / (np.arange(len(spectrum)) + 10.0) ** slope)
    return 0.1 * audio / audio.std()


def word(rate=RATE, seconds=0.35, roughness=0.15):
    """Its pitch falls by a fourth, through 200 Hz, and every other period is weaker, as in a rough voice."""
    cycles = np.cumsum(200 * 2 ** np.linspace(0.2, -0.2, round(seconds * rate))) / rate
    saw = sum(np.sin(2 * np.pi * n * cycles) / n for n in range(1, 20))
    return 0.1 * saw * (1 + roughness * np.sin(np.pi * cycles))


def miss(hz, true_hz):
    return np.abs(cents(hz, true_hz))


def refusal(audio):
    with pytest.raises(NoPitchError) as caught:
        note_pitch(audio, RATE)
    assert caught.value.kind in str(caught.value)
    return caught.value.kind


@pytest.mark.parametrize("hz", [27, 61.3, 199, 441, 1500, 4200])
@pytest.mark.parametrize("levels", [[1], SAW])
def test_a_steady_tone_is_found_within_a_cent(hz, levels):
    audio = tone(hz, levels)
    assert miss(note_pitch(audio, RATE), hz) < 1
    assert miss(pitch_track(audio, RATE, 0.02)[0][5:-5], hz).max() < 2


@pytest.mark.parametrize("rate", [8000, 22050, 192000])
def test_the_rate_does_not_matter(rate):
    assert miss(note_pitch(tone(233, SAW[:8], rate=rate), rate), 233) < 1


@pytest.mark.parametrize(
    "levels", [[0, 1, 1, 1, 1], [0, 0, 1, 1, 1, 1, 1, 1], [0.03, 1, 0.3, 0.4, 0.2, 0.2], [0.2, 1], [1, 0, 0.8, 0, 0.5]]
)
def test_the_strongest_partial_need_not_be_the_pitch(levels):
    audio = tone(147, levels)
    assert miss(note_pitch(audio, RATE), 147) < 1
    assert miss(pitch_track(audio, RATE, 0.02)[0][5:-5], 147).max() < 2


@pytest.mark.parametrize(("hz", "stiffness"), [(33, 2e-4), (220, 4e-4), (2093, 0.01)])
def test_a_stiff_string_has_the_pitch_of_its_first_partial(hz, stiffness):
    assert miss(note_pitch(tone(hz, stiffness=stiffness), RATE), hz) < 1


def test_a_fundamental_that_a_resonance_pulls_aside_makes_no_chord():
    assert miss(note_pitch(tone(196, [0, 0.5, 1, 0.4, 0.3, 0.2, 0.2, 0.4]) + tone(200.5, [0.9]), RATE), 196) < 2


def test_vibrato_is_followed_and_its_middle_is_the_pitch():
    audio = tone(330, seconds=1.5, vibrato_cents=70)
    hz, periodicity = pitch_track(audio, RATE, 0.01)
    true_hz = 330 * 2 ** (70 / 1200 * np.sin(2 * np.pi * 5.5 * 0.01 * np.arange(len(hz))))
    assert miss(hz, true_hz)[3:-3].max() < 4 and periodicity[3:-3].min() > 0.95
    assert miss(note_pitch(audio, RATE), 330) < 2


def test_a_short_rough_word_has_the_pitch_in_the_middle_of_its_glide():
    assert miss(note_pitch(word(seconds=0.15, roughness=0.4), RATE), 200) < 15


def test_breath_reverb_offset_and_silence_around_a_note_do_no_harm():
    room = noise(0.5) * np.exp(-np.arange(RATE // 2) / 4000) * 0.15
    room[0] = 1
    dry = tone(392, vibrato_cents=15) + 0.4 * noise()
    wet = np.fft.irfft(np.fft.rfft(dry, 2 * RATE) * np.fft.rfft(room, 2 * RATE))
    assert miss(note_pitch(np.pad(wet, RATE) + 0.2, RATE), 392) < 4


def test_the_track_is_unvoiced_in_noise_and_silence():
    hz, _ = pitch_track(np.concatenate([noise(0.3), tone(120, seconds=0.3), np.zeros(13230)]), RATE, 0.01)
    assert not hz[:27].any() and not hz[64:].any()
    assert miss(hz[33:57], 120).max() < 2


@pytest.mark.parametrize("steps", [(4, 7), (3, 7), (7,), (5,), (4,), (3,), (9,), (10,), (1,), (4, 7, 10), (7, 12)])
@pytest.mark.parametrize(("hz", "levels"), [(110, SAW[:12]), (262, [1]), (523, SAW[:4])])
def test_a_chord_is_refused(steps, hz, levels):
    assert refusal(sum(tone(hz * 2 ** (step / 12), levels) for step in (0, *steps))) == "chord"


def test_a_chord_in_just_intonation_is_refused():
    assert refusal(sum(tone(55 * number, SAW[:8]) for number in (4, 5, 6))) == "chord"


@pytest.mark.parametrize("slope", [0, 0.5, 1])
def test_noise_is_refused(slope):
    assert refusal(noise(slope=slope)) == "noise"


def test_silence_and_scraps_are_refused():
    assert refusal(np.zeros(RATE)) == refusal(np.full(RATE, 0.3)) == refusal(1e-4 * noise()) == "silence"
    click = np.eye(1, RATE, 100)[0]
    for scrap in (np.zeros(0), click, tone(440, seconds=0.01), tone(40, seconds=0.08)):
        assert refusal(scrap) == "short"


@pytest.mark.parametrize(("name", "hz"), [("piano-A3", 220), ("piano-A4", 440), ("sax-C4", 261.63), ("sax-C5", 523.25)])
def test_recorded_notes(name, hz):
    need(NOTES.is_dir(), "the recorded notes are not there")
    for dynamic in "pf":
        audio, rate = soundfile.read(next(NOTES.glob(f"{name}-{dynamic}.*")), always_2d=True)
        assert miss(note_pitch(audio.mean(axis=1), rate), hz) < 6
