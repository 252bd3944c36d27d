// An instrument's own sources, and the routes from any source to any live parameter.

import { h, iconButton, labelled, select } from "./dom.js";
import { card, cards, column, fieldOf } from "./fields.js";
import { knob } from "./knob.js";
import { append } from "./lists.js";
import { freeName, sourceNames, targetsOf } from "./routes.js";
import { ask, change, get, instrumentPath, set, store } from "./store.js";

function routeCard(root, route, index, targets) {
  const path = `${root}.modulation.${index}`;
  const options = targets.map((each) => [each.path.slice(root.length + 1), each.title]);
  if (!options.some(([target]) => target === route.target)) options.push([route.target, route.target]);
  const sources = [...new Set([...sourceNames(root), route.source])].map((name) => [name, name]);
  const amount = { ...fieldOf("Route", "amount") };
  const target = targets.find((each) => each.path === `${root}.${route.target}`)?.spec;
  if (target) {
    const { low, high, log, power } = target.travel;
    amount.unit = target.unit === "pan" ? "" : target.unit;
    amount.travel = { low: low - high, high: high - low, power: log ? 3 : Math.max(power, 1) };
  }
  // An amount means nothing in another parameter's unit.
  const retarget = (name) => change({ [path]: { source: route.source, target: name } });
  const remove = () => set(`${root}.modulation`, get(`${root}.modulation`).toSpliced(index, 1));
  return h(
    "section.card.route",
    { "aria-label": `Route ${index + 1}` },
    labelled(
      "Source",
      select(sources, route.source, (name) => set(`${path}.source`, name), { "data-key": `${path}.source` }),
    ),
    labelled("Target", select(options, route.target, retarget, { "data-key": `${path}.target` })),
    knob(amount, `${path}.amount`),
    knob(fieldOf("Route", "octaves"), `${path}.octaves`),
    iconButton("close", `Remove route ${index + 1}`, remove),
  );
}

const hint = (text) => h("p.hint", {}, text);

function sourceColumn(root, list, noun, hue, about) {
  const [spec, path] = [fieldOf("Instrument", list), `${root}.${list}`];
  const add = () => append(path, { name: freeName(root, noun.toLowerCase()) });
  const tools = iconButton("add", `Add ${noun}`, add, { "data-key": path, disabled: get(path).length >= spec.most });
  return column(
    hue,
    spec.label,
    tools,
    get(path).length ? cards(spec, path, { title: (item) => item.name }) : hint(about),
  );
}

function learned() {
  const rows = Object.entries(store.status.learned).map(([path, control]) =>
    h(
      "div.row",
      {},
      h("b", {}, control),
      h("span", {}, path),
      iconButton("close", `Forget ${control}`, () => ask("forget", { path })),
    ),
  );
  return rows.length > 0 && card("MIDI learn", null, rows);
}

export function modulationView() {
  const root = instrumentPath();
  if (!get(root)) return h("p.empty", {}, "Choose a preset for this part.");
  const targets = targetsOf(root);
  const routes = get(`${root}.modulation`).map((route, index) => routeCard(root, route, index, targets));
  const add = iconButton("add", "Add route", () => append(`${root}.modulation`, {}), { "data-key": "add route" });
  return h(
    "div.columns.modulation",
    { "data-key": "modulation" },
    sourceColumn(root, "macros", "macro", "effects", "A macro is one knob that moves many parameters."),
    sourceColumn(root, "lfos", "LFO", "source", "An LFO sweeps any parameter, freely or in time."),
    sourceColumn(root, "envelopes", "envelope", "amplifier", "An envelope shapes any parameter over a note."),
    column(
      "filter",
      "Routes",
      add,
      routes.length ? routes : hint("Add a route here, or choose Modulate in any knob's menu."),
      learned(),
    ),
  );
}
