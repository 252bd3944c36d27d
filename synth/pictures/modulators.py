"""Envelopes and LFOs over time, as their routines step them on key 69."""

import bisect

import numpy as np

from dsp.envelope import ENVELOPE_STATE, LONGEST_S, MOST_POINTS, AmpEnvelope, Envelope, pack_envelope
from dsp.lfo import LFO_STATE, AmpLfo, Lfo, pack_lfo
from dsp.native.kernel import Kernel
from dsp.native.records import FLOAT
from dsp.native.setup import Setup
from dsp.parameter_info import parameters_of
from dsp.params import Params
from dsp.tempo import beats_in
from engines.pad.loop import span_of
from synth.pictures.picture import Action, Data, Position, axis, curve, handle, limits, link, link_to, picture
from synth.pictures.probes import TRACE, trace_envelope, trace_lfo

_ENVELOPE_TICKS = 1 << 15  # each segment may last a tick too long, so there are far more than are drawn
_DRAWN_POINTS = 240
_STAGES = {"start": None, "peak": "attack_s", "sustain": "decay_s", "end": "release_s"}
_UNITS = ("cents", "octaves")
_NEVER = 1 << 62
_TEMPO_BPM = 120
_USUAL_DEPTHS = {"depth_cents": 60}  # a vibrato is far shallower than its range


def _traced(kernel: Kernel, patch: np.ndarray, state: np.dtype, count: int, tick_s: float, release: int) -> np.ndarray:
    values = np.zeros(count, FLOAT)
    kernel(patch, np.zeros((), state), np.array((span_of(values), tick_s, release, (1,)), TRACE))
    return values


def _field(group: Params, stem: str) -> str | None:
    """The key that begins with `stem` and ends in the unit that this kind of envelope or LFO has."""
    return next(
        (name for name in (stem, *(f"{stem}_{unit}" for unit in _UNITS)) if name in type(group).model_fields), None
    )


def _level_axis(group: Params, name: str, reach: float) -> Data:
    """The vertical axis. For cents and octaves it lies around 0, with room to drag beyond `reach`."""
    low, high = limits(group, name)
    if (unit := name.rpartition("_")[2]) not in _UNITS:
        return axis("Level", "", low, high)
    reach = min(high, max(1.5 * reach, high / 96) if reach else high / 4)
    return axis("Pitch" if unit == "cents" else "Shift", unit, -reach, reach)


def _timeline(envelope: Envelope) -> tuple[list[float], float]:
    """When each point is reached, and when the key is let go: after the sustain has been shown for a while."""
    points, sustain = envelope.course()
    times_s = np.cumsum([0, *(time_s for time_s, _ in points[1:])], dtype=float)
    hold_s = max(times_s[-1] / 4, times_s[sustain] * envelope.loop, 0.05) if sustain else 0
    times_s[sustain + 1 :] += hold_s
    return times_s.tolist(), float(times_s[sustain] + hold_s)


def _envelope_handles(envelope: Envelope, times_s: list[float], release_s: float, levels: Position) -> list[Data]:
    points, sustain = envelope.course()
    handles, unit = [], parameters_of(type(envelope))[_level_name(envelope)].unit
    for index, (time_s, level) in enumerate(points):
        if envelope.points:
            label = "Sustain" if index and index == sustain else f"Point {index}"
            time_path, level_path = f"points.{index}.0", f"points.{index}.1"
        else:
            stage, stage_time = list(_STAGES.items())[index]
            label, time_path, level_path = stage.capitalize(), stage_time or "", _field(envelope, stage) or ""
        origin_s = release_s if index == sustain + 1 else times_s[index - 1]
        x = link(time_path, time_s, "s", limits(envelope, "attack_s"), offset=-origin_s) if index else 0
        y = link(level_path, level, unit, levels) if level_path else level
        if index or level_path:
            remove = f"remove.{index}" if envelope.points and index and len(points) > 2 else None
            handles.append(handle(label, x, y, remove=remove))
    return handles


def _level_name(envelope: Envelope) -> str:
    return _field(envelope, "sustain") or _field(envelope, "peak") or ""


def envelope_pictures(envelope: Envelope, sample_rate: int) -> list[Data]:
    (points, sustain), (times_s, release_s) = envelope.course(), _timeline(envelope)
    x = axis("Time", "s", 0, max(1.15 * max(times_s[-1], release_s), 0.25))
    y = _level_axis(envelope, _level_name(envelope), max(abs(level) for _, level in points))

    tick_s, setup = x["high"] / (_ENVELOPE_TICKS - 1), Setup(sample_rate)
    release_tick = round(release_s / tick_s) if sustain else _NEVER
    values = _traced(
        trace_envelope, pack_envelope(envelope, setup), ENVELOPE_STATE, _ENVELOPE_TICKS, tick_s, release_tick
    )
    # Around each corner, every tick that the segments so far may have added.
    corners = [round(time_s / tick_s) + late for index, time_s in enumerate(times_s) for late in (0, index + 1)]
    ticks = np.unique([*np.linspace(0, _ENVELOPE_TICKS - 1, _DRAWN_POINTS).astype(int), *corners])
    curves = [curve("Course", ticks * tick_s, values[ticks], "line" if y["low"] < 0 else "fill")]
    if sustain:
        curves.append(curve("Key up", [release_s] * 2, [y["low"], y["high"]], "guide"))
    handles = _envelope_handles(envelope, times_s, release_s, limits(envelope, _level_name(envelope)))
    return [picture("envelope", "Envelope", x, y, curves, handles=handles, actions=envelope_actions(envelope))]


def envelope_actions(envelope: Envelope) -> dict[str, Action]:
    """Adding a point turns the four stages into free points. The other points keep their times."""
    course, sustain = envelope.course()
    points = [list(point) for point in course]

    def inserted(at: Position) -> Data:
        times_s, release_s = _timeline(envelope)
        low, high = limits(envelope, _level_name(envelope))
        index = max(bisect.bisect(times_s, at[0]), 1)
        origin_s = release_s if index == sustain + 1 else times_s[index - 1]
        time_s = round(min(max(at[0] - origin_s, 0), limits(envelope, "attack_s")[1]), 4)
        later = [[max(round(gap_s - time_s, 6), 0), level] for gap_s, level in points[index : index + 1]]
        added = [*points[:index], [time_s, round(min(max(at[1], low), high), 3)], *later, *points[index + 1 :]]
        return {"points": added, "sustain_point": sustain + (index <= sustain)}

    def removal(index: int) -> Action:
        longest_s = limits(envelope, "attack_s")[1]
        later = [[min(gap_s + points[index][0], longest_s), level] for gap_s, level in points[index + 1 : index + 2]]
        kept = [*points[:index], *later, *points[index + 2 :]]
        new_sustain = max(sustain - (index <= sustain), min(sustain, 1))
        return Action("", lambda _: {"sustain_point": new_sustain, "points": kept})

    actions = {"insert": Action("", inserted)} if len(points) < MOST_POINTS else {}
    if not envelope.points:
        return actions | {"free": Action("Free points", lambda _: {"points": points, "sustain_point": sustain})}
    if len(points) > 2:
        actions |= {f"remove.{index}": removal(index) for index in range(1, len(points))}
    return actions | {"stages": Action("Four stages", lambda _: _nearest_stages(envelope))}


def _nearest_stages(envelope: Envelope) -> Data:
    """The changes to four stages that keep the free points' start, peak, sustain and end, and the times between."""
    points, last = envelope.course()[0], len(envelope.course()[0]) - 1
    sustain = envelope.sustain_point or last  # with none, it comes to rest on the last
    times_s, levels = np.cumsum([0, *(time_s for time_s, _ in points[1:])]), np.array([level for _, level in points])

    def misfit(peak: int) -> float:
        corners, held = [0, peak, sustain], slice(sustain + 1)
        return float(abs(np.interp(times_s[held], times_s[corners], levels[corners]) - levels[held]).sum())

    if isinstance(envelope, AmpEnvelope):  # its peak is always 1
        peak = int(levels[: sustain + 1].argmax())
        stages = {"sustain": levels[sustain] / (levels[peak] or 1)}
    else:
        peak = 1 if sustain <= 2 else min(range(1, sustain), key=misfit)
        stages = {
            _field(envelope, stage) or "": levels[at]
            for stage, at in zip(_STAGES, (0, peak, sustain, last), strict=True)
        }
    # A key that is let go with no point after the sustain runs the last segment again.
    release_s = times_s[last] - times_s[min(sustain, last - 1)]
    spans_s = {"attack_s": times_s[peak], "decay_s": times_s[sustain] - times_s[peak], "release_s": release_s}
    stages |= {key: min(span_s, LONGEST_S) for key, span_s in spans_s.items()}
    return {"points": None, "sustain_point": 0} | {key: round(float(value), 9) for key, value in stages.items()}


def lfo_pictures(lfo: Lfo, sample_rate: int) -> list[Data]:
    """Draws an LFO's delay, its fade-in and three cycles."""
    title = f"LFO at {_TEMPO_BPM} bpm" if lfo.sync else "LFO"
    if lfo.sync:
        lfo = lfo.model_copy(update={"sync": None, "rate_hz": _TEMPO_BPM / 60 / beats_in(lfo.sync)})
    span_s = lfo.delay_s + lfo.fade_in_s + 3 / max(lfo.rate_hz, 0.01)
    count = int(np.clip(24 * span_s * lfo.rate_hz, 300, 1200))
    fineness = int(np.clip(24 * span_s * lfo.rate_hz / count, 1, 64))
    tick_s = span_s / (count * fineness)
    wave = _traced(trace_lfo, pack_lfo(lfo), LFO_STATE, count * fineness + 1, tick_s, _NEVER)[::fineness]
    times_s, swing, depth = np.linspace(0, span_s, count + 1), lfo.swing(), _field(lfo, "depth")

    handles = []
    if isinstance(lfo, AmpLfo):
        y, values = axis("Gain", "", -1 if swing > 0.5 else 0, 1), 1 + swing * (wave - 1)
        handles.append(handle("Depth", times_s[wave.argmin()], link_to(lfo, "depth", scale=-1, offset=1)))
    elif depth:
        y, values = _level_axis(lfo, depth, swing or _USUAL_DEPTHS.get(depth, 0)), swing * wave
        y["low"] = -y["high"]
        handles.append(handle("Depth", times_s[wave.argmax()], link_to(lfo, depth)))
    else:
        y, values = axis("Level", "", -1, 1), wave
    curves = [curve("Course", times_s, values, "line")]
    if not swing:  # its shape, for when the wheel or the depth is turned up
        curves.append(curve("Shape", times_s, y["low"] + (y["high"] - y["low"]) * (0.5 + 0.4 * wave), "guide"))
    return [picture("lfo", title, axis("Time", "s", 0, span_s), y, curves, handles=handles)]
