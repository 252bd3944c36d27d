// The instrument, in the order of its signal: source, filter, amplifier, effects.

import { button, h } from "./dom.js";
import { body, card, cards, column, fieldOf, powerButton } from "./fields.js";
import { addButton, chooseIndex, chosenIndex, freshItems, itemMenu, modelOf } from "./lists.js";
import { menu } from "./overlays.js";
import { sourceStrip } from "./sources.js";
import { ask, get, instrumentPath, store } from "./store.js";

function newInstrument() {
  const start = ([title, { engine }]) => [title, () => ask("new_instrument", { part: store.part, engine })];
  const engines = freshItems(fieldOf("Instrument", "layers").item).map(start);
  const about = "An empty sound for this part. Undo brings back the one that it replaces.";
  const open = (event) => menu(event.currentTarget, "New instrument", engines, about);
  return button("New instrument", open, { class: "new", "aria-haspopup": "menu", "data-key": "new instrument" });
}

function layerStrip(root) {
  const [spec, path] = [fieldOf("Instrument", "layers"), `${root}.layers`];
  const chips = get(path).map((layer, index) => {
    const [name, isChosen] = [`Layer ${index + 1}`, index === chosenIndex(path)];
    const engine = modelOf(spec.item, layer).title;
    const caption = [h("b", {}, layer.name || name), h("small", {}, engine)];
    const choose = button(caption, () => chooseIndex(path, index), { "aria-pressed": isChosen, "data-key": name });
    const tools = isChosen && itemMenu(spec, path, index, name);
    return h(`div.chip.${isChosen ? "chosen" : ""}`, {}, powerButton(`${path}.${index}`, name), choose, tools);
  });
  const strip = h("div.chips", { "data-key": "layers" }, chips);
  return h(
    "div.layers.source",
    { role: "group", "aria-label": "Layers" },
    h("h2", {}, "Layers"),
    strip,
    addButton(spec, path, "layer"),
    newInstrument(),
  );
}

export function soundView() {
  const root = instrumentPath();
  if (!get(root)) return h("p.empty", {}, "Choose a preset for this part, or start a ", newInstrument());
  const path = `${root}.layers.${chosenIndex(`${root}.layers`)}`;
  const model = modelOf(fieldOf("Instrument", "layers").item, get(path));
  const stage = (name, hasPictures = false) => {
    const fields = model.fields.filter((field) => field.stage === name);
    return h("div.stage", {}, body(model, path, { fields, hasPictures, key: `${path} ${name}` }));
  };
  const [instrument, effects] = [store.schema.models.Instrument, fieldOf("Instrument", "effects")];
  const own = instrument.fields.filter((field) => field.kind !== "list");
  const output = card("Instrument", null, body(instrument, root, { fields: own }));
  const chain = cards(effects, `${root}.effects`);
  const none = h("p.hint", {}, "No effects yet. Add one with +.");
  const columns = [
    column(
      "source",
      "Source",
      h("small", {}, model.title),
      stage("source", model.has_pictures),
      card("Pitch", null, stage("pitch")),
    ),
    column("filter", "Filter", null, stage("filter")),
    column("amplifier", "Amplifier", null, stage("amplifier"), card("Key range", null, stage("keys"))),
    column("effects", "Effects", addButton(effects, `${root}.effects`, "effect"), chain.length ? chain : none, output),
  ];
  return [layerStrip(root), h("div.columns.flow", { "data-key": "sound" }, columns), sourceStrip(root, path)];
}
