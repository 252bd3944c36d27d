// Numbers as people read and type them, and a knob's travel.

import { clamp } from "./dom.js";

const NOTES = ["C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯", "A", "A♯", "B"];
const FACTORS = { Hz: { k: 1e3, khz: 1e3 }, s: { ms: 1e-3 }, ms: { s: 1e3 } };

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
  if (unit === "pan") return value ? `${Math.round(100 * Math.abs(value))} ${value < 0 ? "L" : "R"}` : "centre";
  if (unit === "dB") return `${value.toFixed(1)} dB`;
  if (unit === "oct") return `${Number(value.toFixed(2))} oct`;
  if (unit === "Hz" && Math.abs(value) >= 1000) return `${short(value / 1000)} kHz`;
  if (unit === "s" && Math.abs(value) < 1) return `${short(value * 1000)} ms`;
  return `${short(value)} ${unit}`.trim();
}

/** Reads "1.2k", "250 ms", "30%", "20 L" or "C#3". NaN if it is none of those. */
export function parse(text, unit, old) {
  const tidy = text.trim().toLowerCase().replace(",", ".").replace("−", "-").replace("#", "♯");
  const key = unit === "key" && [...Array(128).keys()].find((each) => noteName(each).toLowerCase() === tidy);
  if (Number.isInteger(key)) return key;
  const [, digits, suffix] = tidy.match(/^([-+]?[\d.]+(?:e[-+]?\d+)?)\s*([a-z%]*)$/) ?? [];
  const factors = { "": unit === "%" ? 0.01 : 1, [unit.toLowerCase()]: 1, "%": 0.01, ...FACTORS[unit] };
  if (unit === "s" && old < 1 && Number(digits) >= 10) factors[""] = 1e-3; // as it is shown
  if (unit === "pan") Object.assign(factors, { l: -0.01, r: 0.01 });
  return rounded(Number(digits) * factors[suffix], 12);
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
