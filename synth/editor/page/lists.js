// Adding, removing, reordering, copying and pasting the items of a list: layers, voices, effects and the rest.

import { h, iconButton, labelled } from "./dom.js";
import { form, menu, notice } from "./overlays.js";
import { ask, emit, get, inTurn, on, request, store } from "./store.js";
import { offerZone } from "./zones.js";

const chosen = new Map();

export const chosenIndex = (path) => Math.max(0, Math.min(chosen.get(path) ?? 0, get(path).length - 1));

export function chooseIndex(path, index) {
  chosen.set(path, Math.min(index, (get(path)?.length ?? 1) - 1));
  emit("shape");
}

on("moves", (moves) => {
  const before = new Map(chosen);
  for (const [path, places] of Object.entries(moves)) {
    const place = places[before.get(path) ?? 0];
    if (place != null) chosen.set(path, place);
  }
});

/** The model that describes a group's value. */
export const modelOf = (spec, value) => store.schema.models[spec.model ?? spec.models[value[spec.key]]];

/** The [title, value] of each new item that a spec allows. */
export function freshItems(spec) {
  if (spec.kind === "list") return [["", [{}]]];
  if (!spec.models) return [["", spec.fresh ?? {}]];
  return Object.entries(spec.models).map(([tag, name]) => [store.schema.models[name].title, { [spec.key]: tag }]);
}

/** Shows the item whose index a command has returned. */
function showItem(list, reply) {
  if (!reply.error) inTurn(() => chooseIndex(list, reply.result));
  return reply;
}

export const append = async (path, item, gesture) => showItem(path, await ask("add_item", { path, item, gesture }));

/** An item that is gone already needs no word. */
export async function removeItem(path, gesture) {
  const reply = await request("remove_item", { path, gesture });
  if (reply.error && !reply.is_stale) notice({ text: reply.error, is_error: true });
  return reply;
}

// The clipboard is in local storage, so that it also reaches another window.
const clipboardOf = (spec) => `copied ${spec.model ?? spec.key}`;
export const copied = (spec) => JSON.parse(localStorage.getItem(clipboardOf(spec)));

export function copy(spec, path) {
  localStorage.setItem(clipboardOf(spec), JSON.stringify(get(path)));
  notice({ text: "Copied. Paste it from any + or ⋯ menu of its kind." });
}

/** Calls `take` with a new item: at once if there is only one kind and nothing to paste. */
export function offerItems(anchor, spec, title, take) {
  const options = [...freshItems(spec).map(([text, item]) => [text || "New", item]), ["Paste", copied(spec)]];
  const items = options.filter(([, item]) => item).map(([text, item]) => [text, () => take(item)]);
  if (items.length === 1) items[0][1]();
  else menu(anchor, title, items);
}

const isBlankZone = (spec, item) => spec.item.model === "Zone" && !item.file;

/** If the list refuses a new item as it is, because it repeats another or lacks something, asks for its values. */
async function addItem(spec, path, noun, item) {
  const attempt = async (values) => {
    const reply = showItem(path, await request("add_item", { path, item: values }));
    return { ...reply, error: reply.error?.replace(/^cannot set \S+ /, "") };
  };
  if (isBlankZone(spec, item)) return offerZone(path, (reply) => showItem(path, { ...reply, result: Infinity }));
  const { error, is_stale } = await attempt(item);
  if (!error) return;
  if (is_stale || !spec.item.model) return notice({ text: error, is_error: true });
  const asked = modelOf(spec.item).fields.filter((field) => ["recording", "text", "number"].includes(field.kind));
  const option = (name) => h("option", { value: name }, name);
  const inputs = asked.map(({ kind, name, default: usual }) =>
    kind === "recording"
      ? h("select", { name }, store.status.recordings[path].map(option))
      : h("input", { name, placeholder: usual ?? "" }),
  );
  const typed = () => Object.fromEntries(inputs.filter((input) => input.value).map(({ name, value }) => [name, value]));
  const fields = asked.map((field, index) => labelled(field.label, inputs[index], field.about));
  form(`Add ${noun}`, [h("p.facts", {}, error), fields], "Add", () => attempt({ ...item, ...typed() }));
}

/** An item that is `within` a key, as an effect is within its slot, is wrapped in it. */
export function addButton(spec, path, noun) {
  const take = (item) => addItem(spec, path, noun, spec.item.within ? { [spec.item.within]: item } : item);
  const add = (event) => offerItems(event.currentTarget, spec.item, `Add ${noun}`, take);
  return iconButton("add", `Add ${noun}`, add, { disabled: get(path).length >= spec.most, "data-key": `${path} add` });
}

export function itemMenu(spec, path, index, name) {
  const open = (event) => {
    const [item, count, pasted] = [`${path}.${index}`, get(path).length, copied(spec.item)];
    const run = (command, details) => async () => showItem(path, await ask(command, { path: item, ...details }));
    const hasRoom = count < spec.most;
    menu(event.currentTarget, name, [
      index > 0 && ["Move earlier", run("move_item", { step: -1 })],
      index < count - 1 && ["Move later", run("move_item", { step: 1 })],
      hasRoom && ["Duplicate", run("duplicate_item")],
      ["Copy", () => copy(spec.item, item)],
      hasRoom && pasted && ["Paste after", run("add_item_after", { item: pasted })],
      count > spec.least && ["Remove", () => removeItem(item)],
    ]);
  };
  return iconButton("menu", `${name}: move, copy or remove`, open, { "data-key": `${path}.${index} menu` });
}
