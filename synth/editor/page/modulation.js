// The Modulation view: an instrument's routes, then its own sources and the learned controllers.

import { h, icon, iconButton, select } from "./dom.js";
import { cards, column, fieldOf } from "./fields.js";
import { knob } from "./knob.js";
import { append } from "./lists.js";
import { following } from "./live.js";
import {
  depthsOf,
  firstDepth,
  layerSources,
  NEW_SOURCES,
  reach,
  removeRoutes,
  sourceColour,
  sourceNames,
  sourceRange,
  sourceTitle,
  split,
  targetsOf,
} from "./routes.js";
import { ask, get, instrumentPath, set, store } from "./store.js";
import { placeOf, titleInInstrument, titleOf } from "./titles.js";
import { format } from "./units.js";

const hint = (text) => h("p.hint", {}, text);

/** A closed list cuts a long entry short, so this one lies unseen over a text that wraps. */
function picker(label, path, options, choose) {
  const text = options.find(([value]) => value === get(path))[1];
  const list = select(options, get(path), choose, { "aria-label": label, "data-key": path });
  return h("div.picker", {}, h("span", { "aria-hidden": true }, text), icon("next"), list);
}

/** The values between which a route alone moves its target. */
function sweep(root, path) {
  const element = h("span.sweep");
  return following(element, () => {
    const route = get(path);
    const { spec } = (route && placeOf(`${root}.${route.target}`)) ?? {};
    if (!spec) return;
    const ends = sourceRange(root, route.source).map((at) => reach(get(`${root}.${route.target}`), route, at));
    element.textContent = ends
      .map((end) => format(Math.min(Math.max(end, spec.low), spec.high), spec.unit))
      .join(" to ");
  });
}

function routeRow(root, index, sources, targets) {
  const path = `${root}.modulation.${index}`;
  const [{ source, target }, name] = [get(path), `Route ${index + 1}`];
  // A depth means nothing in another parameter's unit.
  const retarget = (other) =>
    set(path, { source, target: other, ...firstDepth(`${root}.${other}`, sourceRange(root, source)) });
  const dot = h("i.routed");
  dot.style.color = sourceColour(root, source);
  const targetPath = `${root}.${target}`;
  return h(
    "section.card.route",
    { "aria-label": name },
    dot,
    picker("Source", `${path}.source`, sources, (other) => set(`${path}.source`, other)),
    h("span.arrow", { "aria-hidden": true }, "→"),
    picker("Target", `${path}.target`, targets, retarget),
    h(
      "div.depths",
      {},
      depthsOf(path).map((depth) => knob(depth, `${path}.${depth.name}`)),
    ),
    knob(placeOf(targetPath).spec, targetPath, { key: `${name} target`, routes: [path] }),
    sweep(root, path),
    iconButton("close", `Remove route ${index + 1}`, () => removeRoutes([path])),
  );
}

function routeColumn(root) {
  const [spec, path] = [fieldOf("Instrument", "modulation"), `${root}.modulation`];
  const names = new Set([...sourceNames(root), ...layerSources(`${root}.layers`)]);
  const sources = [...names].map((source) => [source, sourceTitle(root, source)]);
  const places = new Set([...targetsOf(root).map((each) => split(each)[1]), ...get(path).map(({ target }) => target)]);
  const targets = [...places].map((target) => [target, titleInInstrument(`${root}.${target}`)]);
  const attributes = { "data-key": "add route", disabled: get(path).length >= spec.most };
  const rows = get(path).map((_, index) => routeRow(root, index, sources, targets));
  const none = hint("Add a route here, or drag a source onto a knob in the Sound view.");
  return column(
    "filter",
    "Routes",
    iconButton("add", "Add route", () => append(path, {}), attributes),
    rows.length ? rows : none,
  );
}

function sourceColumn(root, key, hue, about) {
  const [spec, path] = [fieldOf("Instrument", key), `${root}.${key}`];
  const attributes = { "data-key": path, disabled: get(path).length >= spec.most };
  const add = iconButton(
    "add",
    `Add ${NEW_SOURCES[key]}`,
    () => ask("add_source", { part: store.part, key }),
    attributes,
  );
  const title = ({ name }) => sourceTitle(root, name);
  return column(hue, spec.label, add, get(path).length ? cards(spec, path, { title }) : hint(about));
}

function learnedColumn() {
  const rows = Object.entries(store.status.learned).map(([path, control]) => {
    const forget = iconButton("close", `Forget ${control}`, () => ask("forget", { path }));
    return h("div.row", {}, h("b", {}, control), h("span", {}, titleOf(path)), forget);
  });
  const none = hint("Choose MIDI learn in any knob's menu, and move a controller.");
  return column("filter", "MIDI learn", null, rows.length ? h("div.card", {}, rows) : none);
}

export function modulationView() {
  const root = instrumentPath();
  if (!get(root)) return h("p.empty", {}, "Choose a preset for this part.");
  return h(
    "div.columns.modulation",
    { "data-key": "modulation" },
    routeColumn(root),
    sourceColumn(root, "macros", "effects", "A macro is one knob that moves many parameters."),
    sourceColumn(root, "lfos", "source", "An LFO sweeps any parameter, freely or in time."),
    sourceColumn(root, "envelopes", "amplifier", "An envelope shapes any parameter over a note."),
    learnedColumn(),
  );
}
