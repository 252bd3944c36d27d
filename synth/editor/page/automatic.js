// The value in effect where a number is left at `auto` or `off`. Its knob points there, and turns on from there.

import { emit, get, request } from "./store.js";

const OF_A_RECORDING = "file analysis recording root_key pitched start_s end_s loop loop_start_s loop_end_s".split(" ");
// By key: another key of the same group that then applies.
const FALLBACKS = { root_key: "reference_key", bend_down_cents: "bend_cents", right_cross: "cross" };
const OFF_AT_THE_TOP = ["lowpass_hz", "damping_hz", "smoothing_hz", "max_semitones"];
const MIDDLE_C = 60;

const answers = new Map(); // by the command and all that its answer depends on

const layerOf = (path) => path.split(/\.(?:zones|notes)\./)[0];

/** What a command of the server finds in the recording of a layer, a zone or a morph's note. Undefined at first. */
export function foundIn(path, command) {
  const key = JSON.stringify([command, OF_A_RECORDING.map((name) => get(path)?.[name] ?? get(layerOf(path))?.[name])]);
  if (!answers.has(key)) {
    answers.set(key, undefined);
    request(command, { path }).then(({ result, error }) => {
      if (error) return answers.delete(key);
      answers.set(key, result);
      emit("values");
    });
  }
  return answers.get(key);
}

/** Null if nothing in particular stands in for it, and undefined while the server is being asked. */
function standIn(path) {
  const [, owner, key] = path.match(/(.+)\.(.+)/);
  const fallback = get(`${owner}.${FALLBACKS[key]}`) ?? get(`${layerOf(owner)}.${key}`);
  if (fallback != null) return fallback;
  if (key === "root_key" || key === "key") return foundIn(owner, "root_key");
  if (key === "end_s" || key === "loop_end_s") return get(`${owner}.end_s`) ?? foundIn(owner, "length_s");
  if (key === "loop_start_s") return get(`${owner}.start_s`) ?? null;
  if (key === "period_degrees") return get("tuning.scale").length || null;
  if (key === "channel" && /^parts\.\d+$/.test(owner)) return Number(owner.split(".")[1]) + 1;
  return null;
}

/** Null if it is off, or left to the synthesizer. */
export const settingAt = (spec, path) => get(path) ?? (spec.optional ? null : spec.default);

export const isKnown = (spec, path) => settingAt(spec, path) !== null || standIn(path) !== undefined;

export function valueInEffect(spec, path) {
  const end = OFF_AT_THE_TOP.includes(spec.name) ? spec.travel.high : spec.travel.low;
  return settingAt(spec, path) ?? standIn(path) ?? (spec.unit === "key" ? MIDDLE_C : end);
}
