// What lies at a path, and what the page calls it: "Layer 1 › Filter › Cutoff".

import { modelOf } from "./lists.js";
import { store } from "./store.js";

/** An effect is called by its kind, with a number only if the list has several of that kind. */
function itemTitle(spec, items, index) {
  const item = items[index];
  if (spec.item.key !== "type") return item?.name || `${spec.label.replace(/s$/, "")} ${index + 1}`;
  const alike = items.filter(({ type }) => type === item.type);
  return modelOf(spec.item, item).title + (alike.length > 1 ? ` ${alike.indexOf(item) + 1}` : "");
}

/** One step further in from a place, {spec, value, titles, isBaked}. Null if there is no such step. */
function inside({ spec, value, titles, isBaked, isItem }, step) {
  const at = (inner, held, named) => ({ spec: inner, value: held, titles: named, isBaked: isBaked || inner.baked });
  if (value == null) return null;
  if (spec.kind === "group") {
    const field = modelOf(spec, value).fields.find(({ name }) => name === step);
    if (field) return at(field, value[step], step === "instrument" ? titles : [...titles, field.label]);
    // A path may leave out the step from a part to its instrument.
    return value.instrument ? inside(inside({ spec, value, titles, isBaked }, "instrument"), step) : null;
  }
  if (!Array.isArray(value)) return null;
  const index = /^\d+$/.test(step) ? Number(step) : value.findIndex((item) => item?.name === step);
  if (spec.kind === "span") return at(spec.ends[index], value[index], titles.with(-1, spec.ends[index].label));
  if (index < 0 || (spec.kind === "list" && index >= value.length)) return null;
  const outer = isItem ? titles : titles.slice(0, -1); // an item's title takes the place of its list's
  return { ...at(spec.item, value[index], [...outer, itemTitle(spec, value, index)]), isItem: true };
}

/** {spec, value, titles, isBaked}, or null if the path leads nowhere. In a part, the first title is the part's. */
export function placeOf(path) {
  const session = { spec: { kind: "group", model: "Session" }, value: store.session, titles: [], isBaked: false };
  return path.split(".").reduce((place, step) => place && inside(place, step), session);
}

export const titleOf = (path) => placeOf(path)?.titles.join(" › ") ?? path;

/** Without the part. */
export function titleInInstrument(path) {
  const titles = placeOf(path)?.titles.slice(1) ?? [path];
  return (titles.length > 1 ? titles : ["Instrument", ...titles]).join(" › ");
}

/** The paths of all groups and numbers below a path, but for those in plain lists of numbers. */
export function pathsBelow(path, place = placeOf(path)) {
  const { spec, value } = place;
  if (value == null || (spec.kind !== "group" && spec.kind !== "list")) return [];
  const steps = spec.kind === "list" ? Object.keys(value) : modelOf(spec, value).fields.map(({ name }) => name);
  return steps.flatMap((step) => [`${path}.${step}`, ...pathsBelow(`${path}.${step}`, inside(place, step))]);
}
