// An instrument's sources and modulation routes, as the knobs and the views see them.

import { clamp } from "./dom.js";
import { removeItem } from "./lists.js";
import { ask, emit, get, newGesture, store } from "./store.js";
import { pathsBelow, placeOf, titleInInstrument } from "./titles.js";
import { format, rounded, travel, words } from "./units.js";

/** The lists of an instrument's own sources, and what one of each is called. */
export const NEW_SOURCES = { lfos: "LFO", envelopes: "envelope", macros: "macro" };

const FIRST_REACH = 0.25; // of the knob's travel, unless that is more than these:
const MOST_FIRST_DEPTH = { oct: 2, dB: 6, st: 12 };
const HANDLE_ROOM = 0.06; // of the travel, between the handles of one ring
const COLOURS = ["#ff8fd0", "#7fb2ff", "#ff9a62", "#b9f06b", "#4ff0d0", "#e3a0ff", "#ff7070", "#d8dee9"];
const SOURCE_TITLES = { wheel: "Mod wheel", bend: "Pitch bend" };
const SOURCE_RANGES = { bend: [-1, 1], key: [-3, 3] }; // `key` goes further, but few keyboards do

/** The path of the instrument that `path` leads into, and the rest. */
export const split = (path) => path.match(/^(parts\.\d+\.instrument)\.(.+)$/)?.slice(1) ?? [];

const routesOf = (root) => get(`${root}.modulation`) ?? [];

// Targets

export function canModulate(path) {
  const place = /^(volume_db$|layers\.|effects\.)/.test(split(path)[1] ?? "") && placeOf(path);
  return Boolean(place && place.spec.live && !place.isBaked && place.value != null);
}

/** The paths of all that a route of the instrument at `root` can move. */
export const targetsOf = (root) => pathsBelow(root).filter(canModulate);

/** The paths of the routes that move a parameter. */
export function routesTo(path) {
  const [root, target] = split(path);
  return root
    ? routesOf(root).flatMap((route, index) => (route.target === target ? `${root}.modulation.${index}` : []))
    : [];
}

// Sources

/** The instrument's own, as {name, key, index}: `key` is its list. */
export const ownSources = (root) =>
  ["macros", "lfos", "envelopes"].flatMap((key) =>
    get(`${root}.${key}`).map(({ name }, index) => ({ name, key, index })),
  );

/** Those that some route follows. */
export const sourcesInUse = (root) => [...new Set(routesOf(root).map(({ source }) => source))];

/** The instrument's own, then those that are built in. */
export const sourceNames = (root) => [
  ...new Set([...ownSources(root).map(({ name }) => name), ...store.schema.sources, ...sourcesInUse(root)]),
];

/** The LFOs and envelopes below a layer or the list of layers, as a route names them. */
export const layerSources = (path) =>
  pathsBelow(path)
    .filter((each) => /(Lfo|Envelope)$/.test(placeOf(each).spec.model ?? "") && get(each))
    .map((each) => split(each)[1]);

export function sourceTitle(root, source) {
  if (ownSources(root).some(({ name }) => name === source)) {
    const [, stem, number] = source.match(/^(lfo|envelope|macro)( \d+)?$/) ?? [];
    return stem ? words(NEW_SOURCES[`${stem}s`]) + (number ?? "") : source;
  }
  if (source.includes(".")) return titleInInstrument(`${root}.${source}`);
  return SOURCE_TITLES[source] ?? words(source.replace(/^cc(?=\d)/, "controller "));
}

/** Undefined for one that no route follows. */
export const sourceColour = (root, source) => COLOURS[sourcesInUse(root).indexOf(source) % COLOURS.length];

/** The two ends of a source's movement. The second is the one further from 0. */
export function sourceRange(root, source) {
  const own = ownSources(root).find(({ name }) => name === source);
  if (own) return own.key === "lfos" ? [-1, 1] : [0, 1];
  const twin = source.includes(".") && get(`${root}.${source}`);
  if (!twin) return SOURCE_RANGES[source] ?? [0, 1];
  if ("rate_hz" in twin) return [-1, 1];
  const stages = Object.keys(twin).filter((name) => /^(start|peak|sustain|end)_(cents|octaves)$/.test(name));
  const levels = twin.points?.map(([, level]) => level) ?? (stages.length ? stages.map((name) => twin[name]) : [0, 1]);
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  return -low > high ? [high, low] : [low, high];
}

// Depths

/** Where a route takes a value when its source is `at` some level. */
export const reach = (value, { amount = 0, octaves = 0 }, at) => (value + amount * at) * 2 ** (octaves * at);

/** Frequencies, times and ratios are, but for one that is 0: no number of doublings would move that. */
const isInOctaves = ({ spec, value }) =>
  (spec.travel.log || ["Hz", "s", "ms"].includes(spec.unit)) && spec.low >= 0 && value > 0;

const amountUnit = ({ unit }) => ({ pan: "%", key: "st" })[unit] ?? unit;

/** The specs of a route's `octaves` and `amount`, as far as they suit its target. The one that leads is first. */
export function depthsOf(routePath) {
  const [[root], route] = [split(routePath), get(routePath)];
  const [target, peak] = [placeOf(`${root}.${route.target}`), Math.abs(sourceRange(root, route.source)[1]) || 1];
  const { low, high, log, power } = target.spec.travel;
  const scaled = (key, unit, most, curve) => ({
    ...store.schema.models.Route.fields.find(({ name }) => name === key),
    unit,
    travel: { low: -most / peak, high: most / peak, power: curve },
  });
  const octaves = scaled("octaves", "oct", 8, 1);
  const amount = scaled("amount", amountUnit(target.spec), high - low, log ? 3 : Math.max(power, 1));
  if (!route.octaves && !isInOctaves(target)) return [amount];
  return route.octaves || !route.amount ? [octaves, amount] : [amount, octaves];
}

/** "+1.5 oct" */
export function depthText(routePath) {
  const route = get(routePath);
  const shown = depthsOf(routePath).filter(({ name }, index) => index === 0 || route[name]);
  return shown.map(({ name, unit }) => (route[name] > 0 ? "+" : "") + format(route[name], unit)).join(", ");
}

/** {amount} or {octaves} for a new route: plain to hear, and with its handle clear of the others on the ring. */
export function firstDepth(path, [near, far]) {
  const [[root], target] = [split(path), placeOf(path)];
  const { spec, value } = target;
  const { share, value: at } = travel(spec, value);
  const goal = at(share(value) + (share(value) > 1 - FIRST_REACH ? -FIRST_REACH : FIRST_REACH));
  const [key, unit, full] = isInOctaves(target)
    ? ["octaves", "oct", Math.log2(goal / value)]
    : ["amount", spec.unit, goal - value];
  const most = MOST_FIRST_DEPTH[unit] ?? Infinity;
  const depth = clamp(full, -most, most) / (far - near || 1);
  const taken = routesTo(path).map((each) => share(reach(value, get(each), sourceRange(root, get(each).source)[1])));
  const choices = [1, 0.5, 1.5, 2, -0.5, -1].map((factor) => ({ [key]: rounded(depth * factor, 2) }));
  const isClear = (choice) => taken.every((other) => Math.abs(share(reach(value, choice, far)) - other) > HANDLE_ROOM);
  return choices.find(isClear) ?? choices[0];
}

// Changes

/** `choice` is {source}, a name, or {new_source}, a key of NEW_SOURCES. */
export async function addRoute(path, choice) {
  const [[root, target], { source: chosen, new_source }] = [split(path), choice];
  const range = new_source ? [new_source === "lfos" ? -1 : 0, 1] : sourceRange(root, chosen);
  const item = { source: chosen, target, ...firstDepth(path, range) };
  const { result: source, error } = await ask("modulate", { path: `${root}.modulation`, item, new_source });
  if (!error) emit("route added", { path, source });
}

export function removeRoutes(routePaths) {
  const gesture = newGesture();
  return Promise.all(routePaths.map((path) => removeItem(path, gesture)));
}
