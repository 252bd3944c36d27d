// Typed text to a parameter's value. Text that can be read in two ways is settled by the control's value and range,
// or else it comes back as a question.

import { clamp } from "./dom.js";
import { format, rounded } from "./units.js";

const SECONDS = { "s|secs?|seconds?": 1, "ms|msecs?|millis|milliseconds?": 1e-3, "us|μs": 1e-6, "mins?|minutes?": 60 };
const CENTS = { "c|cts?|cents?": 1, "st|semis?|semitones?|half ?steps?": 100, "octs?|octaves?": 1200 };
const PERCENT = "%|percent|pct";
const per = (sizes, size) => Object.fromEntries(Object.entries(sizes).map(([names, each]) => [names, each / size]));

/** For each unit: what may follow a number and how much that is, and an example for the hint. */
const UNITS = {
  Hz: [{ "hz|hertz": 1, "k|khz|kilohertz": 1e3 }, "a frequency, such as 440, 1.2k or A4"],
  s: [SECONDS, "a time, such as 250 ms or 1.5 s"],
  ms: [per(SECONDS, 1e-3), "a time, such as 20 ms"],
  ct: [CENTS, "an interval, such as 10 ct or -2 st"],
  st: [per(CENTS, 100), "an interval, such as 7 st or -1 oct"],
  oct: [per(CENTS, 1200), "an interval, such as 1.5 oct or 7 st"],
  dB: [{ "db|dbfs|decibels?": 1 }, "decibels, such as -6 dB"],
  "%": [{ [PERCENT]: 0.01 }, "a percentage, such as 50%"],
  pan: [{ "%? ?(l|left)": -0.01, "%? ?(r|right)": 0.01 }, "a position, such as 50 L, centre or 20 R"],
  key: [{}, "a note, such as C3 or F#2, or its MIDI number"],
  rad: [{ "rad|radians?": 1, "°|deg|degrees?": Math.PI / 180 }, "radians, such as 2 rad"],
  "": [{ "x|×|: ?1": 1, k: 1e3 }, "a number"],
};
const PANS = { "c|cent(re|er)|mid(dle)?": 0, "(hard )?(l|left)": -1, "(hard )?(r|right)": 1 };
const STEPS = { c: 0, d: 2, e: 4, f: 5, g: 7, a: 9, b: 11 };
const NOTE = /^([a-g]) ?(#|b|sharp|flat)? ?(-?\d+)(?: ?([-+]) ?(\d+(?:[.,]\d+)?) ?(?:c|cts?|cents?)?)?$/;
const NUMBER = /^([-+]?) ?([\d.,](?:[\d.,' ]*[\d.,])?(?:e[-+]?\d+)?)(?: ?\/ ?(\d+))? ?(.*)$/;

const AS_SHOWN = 5; // so many times likelier is a number in the unit that the control shows
const PLAINLY = 4; // so many times likelier than the next must a reading be, to be taken without asking

const lookUp = (table, word) => Object.entries(table).find(([names]) => RegExp(`^(${names})$`).test(word))?.[1];

const tidied = (text) =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/\p{Cf}/gu, "")
    .replace(/\s+/g, " ")
    .replaceAll("♯", "#")
    .replaceAll("♭", "b")
    .replaceAll("’", "'")
    .trim();

/** What digits and separators may stand for, the usual reading first: 1,200 is 1200 or 1.2, and 1.200 the reverse. */
function numbersIn(digits) {
  const [, whole, separator, point, fraction] = digits.match(/^([1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3})*)(?:([.,])(\d*))?$/) ?? [];
  const grouped = whole && point !== separator ? Number(`${whole.replace(/\D/g, "")}.${fraction ?? ""}`) : NaN;
  const decimal = Number(digits.replace(",", "."));
  return (separator === "." ? [decimal, grouped] : [grouped, decimal]).filter(Number.isFinite);
}

/** What a number with no unit may count, the unit on show first. */
function bareSizes(number, sign, unit, old) {
  if (unit === "s") return Math.abs(rounded(old ?? 0, 3)) < 1 ? [1e-3, 1] : [1, 1e-3];
  if (unit === "ms") return [1, 1e3];
  if (unit === "Hz") return Math.abs(rounded(old ?? 0, 3)) < 1000 ? [1, 1e3] : [1e3, 1];
  if (unit === "%") return number < 1 ? [0.01, 1] : [0.01];
  if (unit === "pan") return [(number < 1 ? 1 : 0.01) * (old < 0 && !sign ? -1 : 1)];
  return [1];
}

function keyOf(text) {
  const [, letter, accidental, octave, sign, cents = "0"] = text.match(NOTE) ?? [];
  const shift = { "#": 1, sharp: 1, b: -1, flat: -1 }[accidental] ?? 0;
  return 12 * (Number(octave) + 1) + STEPS[letter] + shift + Number((sign ?? "") + cents.replace(",", ".")) / 100;
}

/** The value of a word or a note's name, or undefined. */
function named(text, { unit, low, travel }) {
  const key = keyOf(text);
  if (unit === "key" && Number.isFinite(key)) return key;
  if (unit === "Hz" && Number.isFinite(key)) return rounded(440 * 2 ** ((key - 69) / 12), 6);
  const own = { dB: { "- ?(inf|infinity|∞) ?(db)?": low }, pan: PANS }[unit];
  return lookUp({ "min(imum)?": travel.low, "max(imum)?": travel.high, ...own }, text);
}

/** All that a text may mean, as {value, isAsShown, isUnusual, isDoubtful}. A doubtful one is only ever offered. */
function readingsOf(text, spec, old) {
  const { unit } = spec;
  const word = named(text, spec);
  if (word !== undefined) return [{ value: word }];
  const ordered = unit === "pan" ? text.replace(/^(l|left|r|right) ?(\d.*)$/, "$2$1") : text.replace(/^[x×] ?(\d.*)/, "$1x");
  const [, sign, digits, divisor, suffix] = ordered.replace(/^(\d+)k(\d+)$/, "$1.$2k").match(NUMBER) ?? [];
  if (!digits || (divisor && unit && !suffix)) return []; // 1/8 in a time is more likely a note value
  const signed = (number) => (sign === "-" ? -number : number) / (divisor ?? 1);
  const isPercent = lookUp({ [PERCENT]: true }, suffix);
  if (unit === "dB" && isPercent) {
    const decibels = (number) => Math.max(rounded(20 * Math.log10(signed(number) / 100), 3), spec.low);
    return numbersIn(digits).map((number) => ({ value: decibels(number), isDoubtful: true }));
  }
  if (unit === "pan" && sign && suffix && !isPercent) return [];
  const isBare = !suffix || (unit === "pan" && isPercent);
  const size = suffix === unit.toLowerCase() && unit !== "%" ? 1 : lookUp(UNITS[unit]?.[0] ?? {}, suffix);
  return numbersIn(digits).flatMap((number, rank) =>
    (isBare ? bareSizes(number, sign, unit, old) : [size]).map((each, place) => ({
      value: signed(number) * each,
      isAsShown: rank + place === 0,
      isUnusual: rank > 0,
    })),
  );
}

/** How many times a reading is off the present value. Leaving the knob's travel counts heavily. */
function oddness({ value, isAsShown }, { travel, unit }, old) {
  const top = Math.max(Math.abs(travel.low), Math.abs(travel.high));
  const [size, near] = [Math.abs(value), Math.abs(old) || top / (unit === "s" || unit === "ms" ? 300 : 10)];
  const beyond = Math.max(1, size / Math.max(top, near), Math.min(travel.low, near) / size);
  return (Math.max(size / near, near / size) * beyond ** 3) / (isAsShown && beyond === 1 ? AS_SHOWN : 1);
}

/** A limit as it is shown may lie just beyond the limit. */
function withinLimits(value, { low, high, unit }) {
  const held = clamp(value, low, high);
  return format(held, unit) === format(value, unit) ? held : undefined;
}

/**
 * Reads what was typed for a control that now holds `old`.
 * Returns {value}, with null for off; or {problem}, with the `choices` that may have been meant.
 */
export function parse(text, spec, old) {
  const [tidy, shown] = [tidied(text), (value) => format(value, spec.unit)];
  if (spec.optional && /^(off|auto|none|)$/.test(tidy)) return { value: null };
  if (tidy === "default") return { value: spec.default };
  const readings = readingsOf(tidy, spec, old)
    .filter(({ value }) => Number.isFinite(value))
    .map((each) => ({ ...each, value: rounded(each.value, 12) + 0, oddness: oddness(each, spec, old) }))
    .sort((one, other) => one.oddness - other.oddness);
  if (!readings.length) return { problem: `Type ${UNITS[spec.unit]?.[1] ?? "a number"}.` };

  const [best] = readings;
  const isAllowed = ({ value }) => withinLimits(value, spec) !== undefined && (!spec.whole || Number.isInteger(value));
  const others = readings.filter(({ value }) => value !== best.value);
  const rivals = others.filter((each) => isAllowed(each) && each.oddness < PLAINLY * best.oddness);
  const isOnlyUnusual = readings.every((each) => each.value !== best.value || each.isUnusual);
  if (isOnlyUnusual) rivals.push(...others.filter((each) => isAllowed(each) && !each.isUnusual));
  if (isAllowed(best) && !rivals.length && !best.isDoubtful) return { value: withinLimits(best.value, spec) };

  const choices = [...new Set([best, ...rivals].filter(isAllowed).map(({ value }) => withinLimits(value, spec)))];
  if (choices.length) return { problem: `Do you mean ${choices.map(shown).join(" or ")}?`, choices };
  const kind = !spec.whole ? "a value" : spec.unit === "key" ? "a note" : "a whole number";
  return { problem: `Type ${kind} from ${shown(spec.low)} to ${shown(spec.high)}.` };
}
