// Controls for any group of parameters, from its description in the schema.

import { dimmable, fieldNote, groupNote, hideable, isHidden } from "./activity.js";
import { button, h, icon, iconButton, labelled, select } from "./dom.js";
import { fileControl } from "./files.js";
import { knob } from "./knob.js";
import { addButton, chooseIndex, chosenIndex, copy, itemMenu, modelOf, offerItems } from "./lists.js";
import { following } from "./live.js";
import { menu, notice } from "./overlays.js";
import { pictures } from "./picture.js";
import { emit, get, on, set, store } from "./store.js";
import { words } from "./units.js";
import { zoneMap } from "./zones.js";

const unfolded = new Set();

export const fieldOf = (model, name) => store.schema.models[model].fields.find((field) => field.name === name);
const isNested = (spec) => spec.kind === "group" || spec.kind === "list";
const isChanged = (spec, path) => JSON.stringify(get(path)) !== JSON.stringify(spec.default);
const singular = (label) => label.replace(/s$/, "");

function choice(spec, path) {
  const isNarrow = spec.optional && spec.options.every((each) => /^\d/.test(each));
  const options = spec.options.map((each) => [each, { true: "On", false: "Off" }[each] ?? words(each)]);
  if (spec.optional) options.unshift([null, isNarrow ? "Off" : "Default"]);
  if (!options.some(([value]) => value === get(path))) options.push([get(path), String(get(path))]);
  const input = select(options, get(path), (value) => set(path, value), {
    "data-key": path,
    class: isNarrow && "narrow",
  });
  following(input, () => (input.selectedIndex = options.findIndex(([value]) => value === get(path))));
  return labelled(spec.label, input, spec.about);
}

/** One of the names in a morph layer's analysis. An empty one stands for the first. */
function recording(spec, path) {
  const names = store.status.recordings[path.split(".").slice(0, -2).join(".")] ?? [];
  const options = names.map((name) => [name, name]);
  const input = select(options, get(path) || names[0], (name) => set(path, name), { "data-key": path });
  const element = labelled(spec.label, input, spec.about);
  element.classList.add("wide");
  return element;
}

function toggle(spec, path) {
  const attributes = { role: "switch", "aria-checked": get(path), title: spec.about, "data-key": path };
  return h("button.switch", { onclick: () => set(path, !get(path)), ...attributes }, spec.label);
}

/** "1, 0.5, 3/2" or "[0, 1], [0.2, 0]" */
const listText = (value) => (value ? JSON.stringify(value).slice(1, -1).replaceAll('"', "").replaceAll(",", ", ") : "");

function parseList(text) {
  const item = (word) => (String(Number(word)) === word ? Number(word) : word); // in a scale, 2.0 is not 2
  const quoted = text.replace(/[^\s,[\]]+/g, (word) => JSON.stringify(item(word.replace(/^[\p{Pd}−]/u, "-"))));
  return JSON.parse(`[${quoted.trim().replace(/(?<=[^\s,[])\s+(?=[^\s,\]])/g, ",")}]`);
}

function text(spec, path) {
  const input = h("input", { "data-key": path, spellcheck: "false" });
  const isList = spec.kind === "values";
  input.addEventListener("change", () => {
    try {
      set(path, spec.optional && !input.value.trim() ? null : isList ? parseList(input.value) : input.value);
    } catch {
      notice({ text: `${spec.label}: separate the values with commas.`, is_error: true });
    }
  });
  following(input, () => {
    if (document.activeElement !== input) input.value = isList ? listText(get(path)) : (get(path) ?? "");
  });
  const element = labelled(spec.label, input, spec.about);
  element.classList.add("wide");
  return element;
}

const span = (spec, path) => spec.ends.map((end, index) => knob(end, `${path}.${index}`));

const CONTROLS = { number: knob, choice, recording, switch: toggle, text, values: text, span, file: fileControl };

export function control(spec, path) {
  const element = CONTROLS[spec.kind](spec, path);
  return spec.kind === "number" || spec.kind === "span" ? element : dimmable(element, path); // knobs dim themselves
}

export const card = (title, tools, ...content) =>
  h("section.card", { "aria-label": title }, h("header", {}, h("h3", {}, title), tools), content);

/** The switch of whatever can be muted or bypassed. */
export function powerButton(path, name) {
  const key = ["muted", "bypass"].find((each) => each in get(path));
  const attributes = { "aria-pressed": !get(`${path}.${key}`), "data-key": `${path} power` };
  return key && iconButton("power", `${name} on`, () => set(`${path}.${key}`, !get(`${path}.${key}`)), attributes);
}

function tabbedList(spec, path) {
  const [items, index, noun] = [get(path), chosenIndex(path), singular(spec.label)];
  const [name, itemPath] = [`${noun} ${index + 1}`, `${path}.${index}`];
  const tabs = items.map((_, each) => {
    const attributes = {
      "aria-label": `${noun} ${each + 1}`,
      "aria-pressed": each === index,
      "data-key": `${path} ${each}`,
    };
    return button(String(each + 1), () => chooseIndex(path, each), attributes);
  });
  const tools = [h("div.tabs", {}, tabs), addButton(spec, path, noun.toLowerCase())];
  if (!items.length) return card(spec.label, tools);
  const isGroup = spec.item.kind === "group";
  const inner = isGroup
    ? body(modelOf(spec.item, items[index]), itemPath)
    : tabbedList({ ...spec.item, label: "Items" }, itemPath);
  const map = spec.item.model === "Zone" && zoneMap(path, index, (each) => chooseIndex(path, each));
  return card(spec.label, [tools, isGroup && powerButton(itemPath, name), itemMenu(spec, path, index, name)], map, inner);
}

function listCard(spec, path) {
  const element = hideable(tabbedList(spec, path), path);
  element.firstChild.after(groupNote(path));
  element.dataset.list = path;
  element.redraw = () => element.replaceWith(listCard(spec, path));
  return element;
}

// The view is not drawn anew during a drag, but the knobs of the item that is dragged must show at once.
on("item", ({ path, index }) => {
  const element = [...document.querySelectorAll("[data-list]")].find((each) => each.dataset.list === path);
  if (!element || index === chosenIndex(path)) return;
  chooseIndex(path, index);
  element.redraw();
});

export function nested(spec, path) {
  if (spec.kind === "list") return listCard(spec, path);
  const model = modelOf(spec, get(path));
  const title = spec.models ? model.title : spec.label;
  const remove = [`Remove ${title.toLowerCase()}`, () => set(path, null)];
  const tools = spec.models
    ? iconButton("menu", `${title}: copy or remove`, (event) =>
        menu(event.currentTarget, title, [["Copy", () => copy(spec, path)], remove]),
      )
    : spec.optional && iconButton("close", ...remove, { "data-key": path });
  return hideable(card(title, [powerButton(path, title), tools], body(model, path)), path);
}

function absent(spec, path) {
  const add = (event) => offerItems(event.currentTarget, spec, spec.label, (item) => set(path, item));
  const attributes = { "aria-label": `Add ${spec.label.toLowerCase()}`, title: spec.about, "data-key": path };
  return dimmable(h("button.absent", { onclick: add, ...attributes }, icon("add"), spec.label), path);
}

/** Choices, knobs, switches and texts in rows, then the groups, then those that could be added. */
function arranged(fields, path, extra = []) {
  const at = (field) => `${path}.${field.name}`;
  const row = (name, kinds, others = []) => {
    const members = fields.filter((field) => kinds.includes(field.kind)).map((field) => control(field, at(field)));
    return members.length + others.length > 0 && h(`div.${name}`, {}, members, others);
  };
  const [groups, plain] = [fields.filter(isNested), fields.filter((field) => !isNested(field))];
  const missing = groups.filter((field) => !get(at(field)));
  const buttons = missing.map((field) => absent(field, at(field)));
  return {
    plain: [
      row("controls", ["choice", "number", "span"], extra),
      row("switches", ["switch"]),
      row("texts", ["file", "recording", "text", "values"]),
      plain.length > 0 && fieldNote(plain, path),
    ],
    groups: groups.filter((field) => get(at(field))).map((field) => nested(field, at(field))),
    missing: missing.length > 0 && [h("div.absents", {}, buttons), fieldNote(missing, path)],
  };
}

function fold(key, fields, path) {
  const isOpen = unfolded.has(key);
  const flip = () => {
    unfolded[isOpen ? "delete" : "add"](key);
    emit("shape");
  };
  const at = (field) => `${path}.${field.name}`;
  const changed = fields.filter((field) => isChanged(field, at(field)) && !isHidden(at(field))).length;
  const caption = [icon("next"), isOpen ? "Less" : "More", !isOpen && changed > 0 && h("small", {}, `${changed} set`)];
  const opener = h("button.fold", { "aria-expanded": isOpen, onclick: flip, "data-key": key }, caption);
  return [opener, isOpen && Object.values(arranged(fields, path))];
}

/** A group's pictures and its foremost controls, with the rest folded away. */
export function body(model, path, { fields = model.fields, hasPictures = model.has_pictures, key = path, extra } = {}) {
  const isGiven = (field, value) => (field.kind === "list" ? value?.length > 0 : field.optional && value);
  const isFront = (field) => field.front || (isNested(field) && isGiven(field, get(`${path}.${field.name}`)));
  const shown = fields.filter((field) => !field.in_header);
  const [front, rest] = [arranged(shown.filter(isFront), path, extra), shown.filter((field) => !isFront(field))];
  const more = rest.length > 0 && fold(`${key} more`, rest, path);
  const hasOwn = front.plain.some(Boolean) || hasPictures;
  const head = [groupNote(path, key !== path), hasPictures && dimmable(pictures(path), path)];
  return [head, front.plain, hasOwn && more, front.groups, !hasOwn && more, front.missing];
}

/** A card for each item of a list. `extra` may give more controls for an item. */
export function cards(spec, path, { title, fields, extra } = {}) {
  return get(path).map((item, index) => {
    const [model, itemPath] = [modelOf(spec.item, item), `${path}.${index}`];
    const name = title?.(item, index) ?? model.title;
    const tools = [powerButton(itemPath, name), itemMenu(spec, path, index, name)];
    const element = card(
      name,
      tools,
      body(model, itemPath, { fields: fields?.(model), extra: extra?.(itemPath, index) }),
    );
    element.classList.toggle("idle", Boolean(item.bypass));
    return element;
  });
}

/** One stage of the signal path. */
export const column = (hue, title, tools, ...content) =>
  h(
    `section.column.${hue}`,
    { "aria-label": title },
    h("header", {}, h("h2", {}, title), tools),
    h("div.stack", { "data-key": `column ${title}` }, content),
  );
