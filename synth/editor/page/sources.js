// The strip of modulation sources under the Sound view, and the settings of the one that is unfolded.

import { arm, armedChoice, armForKeys, dragSource } from "./assigning.js";
import { h, icon, iconButton } from "./dom.js";
import { body, card, fieldOf } from "./fields.js";
import { knob } from "./knob.js";
import { chooseIndex, chosenIndex, itemMenu, modelOf } from "./lists.js";
import { following } from "./live.js";
import { menu } from "./overlays.js";
import { layerSources, NEW_SOURCES, ownSources, sourceColour, sourcesInUse, sourceTitle } from "./routes.js";
import { ask, emit, get, inTurn, store } from "./store.js";
import { words } from "./units.js";

const ALWAYS_SHOWN = ["wheel", "velocity", "key", "pressure"];

let unfolded = null; // the path of the list whose chosen source shows its settings

const isUnfolded = (root, { key, index }) => unfolded === `${root}.${key}` && chosenIndex(unfolded) === index;

function unfold(list, index) {
  unfolded = list;
  chooseIndex(list, index);
}

function fold() {
  unfolded = null;
  emit("shape");
}

function grab(root, source) {
  const [title, colour] = [sourceTitle(root, source), sourceColour(root, source)];
  const about = { "aria-label": `Modulate by ${title}`, title: "Drag it onto a knob, or click it and then the knob" };
  const dot = h(`i.${colour ? "routed" : ""}`);
  const element = h(
    "button.grab",
    { type: "button", "data-key": `source ${source}`, ...about },
    dot,
    h("span", {}, title),
  );
  const isArmed = () => armedChoice()?.source === source;
  dot.style.color = colour ?? "";
  dragSource(element, { source }, title, ({ detail }) =>
    isArmed() ? arm(null) : (detail ? arm : armForKeys)({ source }),
  );
  return following(element, () => element.setAttribute("aria-pressed", isArmed()));
}

function ownChip(root, { name, key, index }) {
  const [path, title] = [`${root}.${key}.${index}`, sourceTitle(root, name)];
  const isOpen = isUnfolded(root, { key, index });
  const attributes = { "aria-expanded": isOpen, "data-key": `${path} settings` };
  return h(
    `div.chip.${isOpen ? "chosen" : ""}`,
    {},
    grab(root, name),
    key === "macros" && knob({ ...fieldOf("Macro", "value"), label: title }, `${path}.value`),
    iconButton("next", `${title}: settings`, () => (isOpen ? fold() : unfold(`${root}.${key}`, index)), attributes),
  );
}

/** A click adds the source. A drag onto a knob adds it with its route. */
function adder(root, key) {
  const [noun, path] = [NEW_SOURCES[key], `${root}.${key}`];
  const attributes = {
    "aria-label": `Add ${noun}`,
    title: `Click for a new ${noun}, or drag this onto a knob`,
    "data-key": `add ${key}`,
    disabled: get(path).length >= fieldOf("Instrument", key).most,
  };
  const element = h("button.absent", { type: "button", ...attributes }, icon("add"), words(noun));
  const add = async () => {
    const { result } = await ask("add_source", { part: store.part, key });
    if (result) inTurn(() => unfold(path, Infinity));
  };
  if (!attributes.disabled) dragSource(element, { new_source: key }, `New ${noun}`, add);
  return element;
}

function others(root, layerPath, shown) {
  const sources = [...store.schema.sources, ...layerSources(layerPath)].filter((source) => !shown.includes(source));
  const items = sources.map((source) => [sourceTitle(root, source), () => armForKeys({ source })]);
  const open = ({ currentTarget }) => menu(currentTarget, "Choose a source, and then a knob", items);
  return items.length > 0 && iconButton("menu", "More sources", open, { "data-key": "more sources" });
}

function settings(root, { name, key, index }) {
  const [spec, path, title] = [fieldOf("Instrument", key), `${root}.${key}`, sourceTitle(root, name)];
  const model = modelOf(spec.item);
  const fields = model.fields.filter((field) => field.name !== "value"); // a macro's knob is on its chip
  const tools = [itemMenu(spec, path, index, title), iconButton("close", `Close ${title}`, fold)];
  return h("div.drawer", { "data-key": "drawer" }, card(title, tools, body(model, `${path}.${index}`, { fields })));
}

function prompt(root) {
  const element = h("p.prompt", { role: "status" });
  return following(element, () => {
    const source = armedChoice()?.source;
    const text = source == null ? "" : `Choose a lit knob for ${sourceTitle(root, source)}. Esc cancels.`;
    if (element.textContent !== text) element.textContent = text;
  });
}

export function sourceStrip(root, layerPath) {
  const own = ownSources(root);
  const rest = [...new Set([...ALWAYS_SHOWN, ...sourcesInUse(root)])].filter(
    (source) => !own.some(({ name }) => name === source),
  );
  const open = own.find((source) => isUnfolded(root, source));
  const chips = [
    h("h2", {}, "Sources"),
    own.map((source) => ownChip(root, source)),
    rest.map((source) => h("div.chip", {}, grab(root, source))),
    others(root, layerPath, rest),
    h(
      "div.absents",
      {},
      Object.keys(NEW_SOURCES).map((key) => adder(root, key)),
    ),
  ];
  const strip = h("div.source-chips", { "data-key": "sources" }, chips);
  return h(
    "div.sources",
    { role: "group", "aria-label": "Sources" },
    prompt(root),
    open && settings(root, open),
    strip,
  );
}
