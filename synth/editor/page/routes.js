// An instrument's modulation routes, as the knobs and the modulation view see them.

import { get, set, store } from "./store.js";
import { rounded, travel } from "./units.js";

const FIRST_REACH = 0.25; // of the knob's travel

/** The path of the instrument that `path` leads into, and the rest. */
const split = (path) => path.match(/^(parts\.\d+\.instrument)\.(.+)$/)?.slice(1) ?? [];

export const canModulate = (spec, path) =>
  spec.live && /^(layers\.|effects\.|volume_db$)/.test(split(path)[1] ?? "") && get(path) != null;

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
