// Adding, removing, reordering, copying and pasting the items of a list: layers, voices, effects and the rest.

import { h, iconButton, labelled, range } from "./dom.js";
import { form, menu, notice } from "./overlays.js";
import { ask, emit, get, request, store } from "./store.js";

const chosen = new Map();

export const chosenIndex = (path) => Math.max(0, Math.min(chosen.get(path) ?? 0, get(path).length - 1));

export function chooseIndex(path, index) {
  chosen.set(path, index);
  emit("shape");
}

/** The model that describes a group's value. */
export const modelOf = (spec, value) => store.schema.models[spec.model ?? spec.models[value[spec.key]]];

/** The [title, value] of each new item that a spec allows. */
export function freshItems(spec) {
  if (spec.kind === "list") return [["", [{}]]];
  if (!spec.models) return [["", {}]];
  return Object.entries(spec.models).map(([tag, name]) => [store.schema.models[name].title, { [spec.key]: tag }]);
}

/** Each of `order` is the index of an item that is there, or a new item. */
async function rearrange(path, order, focus) {
  const { error } = await ask("rearrange", { path, order });
  if (!error) chooseIndex(path, focus);
}

export const append = (path, item) => rearrange(path, [...range(get(path).length), item], get(path).length);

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

/** If the list refuses a new item as it is, because it repeats another or lacks something, asks for its values. */
async function addItem(spec, path, noun, item) {
  const count = get(path).length;
  const attempt = async (values) => {
    const reply = await request("rearrange", { path, order: [...range(count), values] });
    if (!reply.error) chooseIndex(path, count);
    return { error: reply.error?.replace(/^cannot set \S+ /, "") };
  };
  const { error } = await attempt(item);
  if (!error) return;
  if (!spec.item.model) return notice({ text: error, is_error: true });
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
    const order = range(get(path).length);
    const swap = (other) => () => rearrange(path, order.with(index, other).with(other, index), other);
    const insert = (item) => () => rearrange(path, order.toSpliced(index + 1, 0, item), index + 1);
    const hasRoom = order.length < spec.most;
    menu(event.currentTarget, name, [
      index > 0 && ["Move earlier", swap(index - 1)],
      index < order.length - 1 && ["Move later", swap(index + 1)],
      hasRoom && ["Duplicate", insert(index)],
      ["Copy", () => copy(spec.item, `${path}.${index}`)],
      hasRoom && copied(spec.item) && ["Paste after", insert(copied(spec.item))],
      order.length > spec.least && ["Remove", () => rearrange(path, order.toSpliced(index, 1), index)],
    ]);
  };
  return iconButton("menu", `${name}: move, copy or remove`, open, { "data-key": `${path}.${index} menu` });
}
