// Numbers as people read them, and a knob's travel.

import { clamp } from "./dom.js";

const NOTES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];

export const noteName = (key) => `${NOTES[((key % 12) + 12) % 12]}${Math.floor(key / 12) - 1}`;
export const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
export const words = (name) =>
  String(name)
    .replaceAll("_", " ")
    .replace(/^./, (first) => first.toUpperCase());
export const rounded = (value, digits = 4) => Number(value.toPrecision(digits));

const places = (value) => (Math.abs(value) < 0.01 ? 5 : 3);
const short = (value) => String(Math.abs(value) >= 100 ? Math.round(value) : Number(rounded(value, 3).toFixed(places(value))));

export function format(value, unit) {
  if (value == null) return "off";
  if (unit === "key") {
    const cents = Math.round(100 * (value - Math.round(value)));
    return noteName(Math.round(value)) + (cents ? ` ${cents > 0 ? "+" : "−"}${Math.abs(cents)}` : "");
  }
  if (unit === "%") return `${short(Number((100 * value).toFixed(1)))}%`;
  if (unit === "pan") {
    const percent = Math.round(100 * Math.abs(value));
    return percent ? `${percent} ${value < 0 ? "L" : "R"}` : "centre";
  }
  if (unit === "dB") return `${Number(value.toFixed(1)).toFixed(1)} dB`; // twice, so that there is no -0.0
  if (unit === "oct") return `${Number(value.toFixed(2))} oct`;
  if (unit === "Hz" && Math.abs(rounded(value, 3)) >= 1000) return `${short(value / 1000)} kHz`;
  if (unit === "s" && Math.abs(rounded(value, 3)) < 1) return `${short(value * 1000)} ms`;
  return `${short(value)} ${unit}`.trim();
}

const raised = (value, power) => Math.sign(value) * Math.abs(value) ** power;

/** Between values and shares of the way from `low` to `high`. Above 1, `power` spreads out the values near 0. */
export function scale({ low, high, log, power = 1 }) {
  const warp = log ? (value) => Math.log(Math.max(value, 1e-12)) : (value) => raised(value, 1 / power);
  const unwarp = log ? Math.exp : (value) => raised(value, power);
  const [start, span] = [warp(low), warp(high) - warp(low) || 1];
  return { share: (value) => (warp(value) - start) / span, value: (share) => unwarp(start + share * span) };
}

/** A control's scale, stretched to hold a value that was typed or imported beyond it. */
export function travel(spec, value) {
  const { low, high, log } = spec.travel;
  const held = log && !(value > 0) ? low : (value ?? low);
  const stretched = { ...spec.travel, low: Math.min(low, held), high: Math.max(high, held) };
  const { share, value: at } = scale(stretched);
  const grain = log || spec.travel.power > 1 ? 1e-5 : 10 ** Math.floor(Math.log10((high - low) / 300));
  const tidy = (exact) => (spec.whole ? Math.round(exact) : rounded(Math.round(exact / grain) * grain));
  return {
    share: (each) => clamp(share(each), 0, 1),
    value: (each) => clamp(tidy(at(clamp(each, 0, 1))), spec.low, spec.high),
  };
}
