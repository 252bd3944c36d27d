// An instrument's modulation routes, as the knobs and the modulation view see them.

import { modelOf } from "./lists.js";
import { get, set, store } from "./store.js";
import { rounded, travel } from "./units.js";

const FIRST_REACH = 0.25; // of the knob's travel

/** The path of the instrument that `path` leads into, and the rest. */
const split = (path) => path.match(/^(parts\.\d+\.instrument)\.(.+)$/)?.slice(1) ?? [];

/** Every live number under `path`, as {path, title, spec}. */
function targetsIn(spec, path, titles) {
  const value = get(path);
  if (value == null || spec.baked) return [];
  if (spec.kind === "number") return spec.live ? [{ path, title: titles.join(" › "), spec }] : [];
  if (spec.kind === "list") {
    const name = (item, index) =>
      (spec.item.key === "type" ? modelOf(spec.item, item).title : titles.at(-1).replace(/s$/, "")) + ` ${index + 1}`;
    return value.flatMap((item, index) => targetsIn(spec.item, `${path}.${index}`, titles.with(-1, name(item, index))));
  }
  const fields = spec.kind === "group" ? modelOf(spec, value).fields : [];
  return fields.flatMap((field) => targetsIn(field, `${path}.${field.name}`, [...titles, field.label]));
}

/** All that a route of the instrument at `root` can move. */
export function targetsOf(root) {
  const { fields } = store.schema.models.Instrument;
  const specs = ["volume_db", "layers", "effects"].map((name) => fields.find((field) => field.name === name));
  return specs.flatMap((spec) => targetsIn(spec, `${root}.${spec.name}`, [spec.label]));
}

export function canModulate(path) {
  const [root] = split(path);
  return Boolean(root) && targetsOf(root).some((target) => target.path === path);
}

export function routesTo(path) {
  const [root, target] = split(path);
  return root ? get(`${root}.modulation`).filter((route) => route.target === target) : [];
}

export function sourceNames(root) {
  const { macros, lfos, envelopes } = get(root);
  return [...[...macros, ...lfos, ...envelopes].map((source) => source.name), ...store.schema.sources];
}

export const sourcesFor = (path) => sourceNames(split(path)[0]);

/** Where a route at full strength takes a value. */
export const reach = (value, route) => value * 2 ** route.octaves + route.amount;

export function freeName(root, stem) {
  const taken = sourceNames(root);
  for (let number = 1; ; number++) if (!taken.includes(`${stem} ${number}`)) return `${stem} ${number}`;
}

export function addRoute(spec, path, source, gesture) {
  const [[root, target], value] = [split(path), get(path)];
  const { share, value: at } = travel(spec, value);
  const far = at(share(value) + (share(value) > 1 - FIRST_REACH ? -FIRST_REACH : FIRST_REACH));
  const depth =
    spec.travel.log && value > 0
      ? { octaves: rounded(Math.log2(far / value), 2) }
      : { amount: rounded(far - value, 2) };
  return set(`${root}.modulation.${get(`${root}.modulation`).length}`, { source, target, ...depth }, gesture);
}

/** `list` is macros, lfos or envelopes. */
export async function addSourceAndRoute(spec, path, list, gesture) {
  const [root] = split(path);
  const name = freeName(root, list.slice(0, -1));
  const { error } = await set(`${root}.${list}.${get(`${root}.${list}`).length}`, { name }, gesture);
  if (!error) await addRoute(spec, path, name, gesture);
}

export function removeRoutes(path) {
  const [root, target] = split(path);
  return set(
    `${root}.modulation`,
    get(`${root}.modulation`).filter((route) => route.target !== target),
  );
}
