// Sixteen strips, the shared effects and the tuning.

import { button, h, labelled, range, select } from "./dom.js";
import { body, card, cards, column, fieldOf } from "./fields.js";
import { filePicker } from "./files.js";
import { knob } from "./knob.js";
import { addButton, modelOf } from "./lists.js";
import { following } from "./live.js";
import { meter } from "./meters.js";
import { performanceCard } from "./performance.js";
import { choosePart, get, set, store } from "./store.js";
import { noteName } from "./units.js";

function sendKnobs(path, owner, from = 0) {
  const spec = { ...fieldOf("Part", "sends").item, default: 0 }; // a send that the list leaves out is 0
  return get("system_effects").map(({ effect }, index) => {
    const label = effect ? modelOf(fieldOf("SystemEffect", "effect"), effect).title : `Send ${index + 1}`;
    const about = `Level sent to system effect ${index + 1}.`;
    return (
      index >= from && knob({ ...spec, label, about }, `${path}.sends.${index}`, { name: `${owner} send ${index + 1}` })
    );
  });
}

function keyRange(path) {
  const bar = h("i");
  const element = h("div.key-range", { role: "img" }, bar);
  return following(element, () => {
    const [low, high] = [get(`${path}.keys.0`), get(`${path}.keys.1`)];
    element.title = element.ariaLabel = `Keys ${noteName(low)} to ${noteName(high)}`;
    bar.style.inset = `0 ${((127 - high) / 128) * 100}% 0 ${(low / 128) * 100}%`;
  });
}

function strip(part, index) {
  const [path, name] = [`parts.${index}`, `Part ${index + 1}`];
  const flag = (key, text, label) =>
    button(text, () => set(`${path}.${key}`, !part[key]), {
      class: key,
      "aria-label": `${label} ${name.toLowerCase()}`,
      "aria-pressed": part[key],
      "data-key": `${path}.${key}`,
    });
  const { title } = store.status.parts[index];
  const head = [h("b", {}, index + 1), h("span", {}, title)];
  const fader = knob(fieldOf("Part", "volume_db"), `${path}.volume_db`, { name: `${name} volume`, isFader: true });
  return h(
    `div.strip.${index === store.part ? "chosen" : ""}.${part.enabled ? "" : "idle"}`,
    { role: "group", "aria-label": name },
    button(head, () => choosePart(index), {
      class: "head",
      title,
      "aria-pressed": index === store.part,
      "data-key": name,
    }),
    keyRange(path),
    h("div.sends", {}, sendKnobs(path, name), knob(fieldOf("Part", "pan"), `${path}.pan`, { name: `${name} pan` })),
    h("div.level", {}, fader, meter(index)),
    h("div.flags", {}, flag("muted", "M", "Mute"), flag("solo", "S", "Solo")),
  );
}

function slots(list, hue, noun, extra) {
  const spec = fieldOf("Session", list);
  const fields = (model) => model.fields.filter((field) => !["part", "sends"].includes(field.name));
  const adding = { ...spec, item: { ...fieldOf("SystemEffect", "effect"), within: "effect" } };
  const made = cards(spec, list, { title: (_, index) => `Slot ${index + 1}`, fields, extra });
  return column(hue, spec.label, addButton(adding, list, noun), made.length ? made : h("p.hint", {}, "None yet."));
}

function place(path) {
  const options = [["master", "The whole mix"], ...range(16).map((part) => [part, `Part ${part + 1}`])];
  const attributes = { "data-key": `${path}.part` };
  return [
    labelled(
      "Applies to",
      select(options, get(`${path}.part`), (part) => set(`${path}.part`, part), attributes),
    ),
  ];
}

export function mixerView() {
  const { Part, Tuning, Master } = store.schema.models;
  const onStrip = ["instrument", "volume_db", "pan", "sends", "muted", "solo"];
  const fields = Part.fields.filter((field) => !onStrip.includes(field.name));
  const tuningTools = h(
    "div.switches",
    {},
    filePicker("Load Scala file…", ".scl,.kbm,.xsz"),
    button("Equal temperament", () => set("tuning", {}), { "data-key": "equal" }),
  );
  const onward = (path, index) => sendKnobs(path, `Slot ${index + 1}`, index + 1);
  const partSettings = h("div.stage", {}, body(Part, `parts.${store.part}`, { fields }));
  const columns = [
    column("source", `Part ${store.part + 1}`, null, partSettings, performanceCard()),
    slots("insertion_effects", "filter", "insertion effect", place),
    slots("system_effects", "effects", "system effect", onward),
    column(
      "amplifier",
      "Master",
      null,
      h("div.stage", {}, body(Master, "master")),
      card("Tuning", null, tuningTools, body(Tuning, "tuning")),
    ),
  ];
  const strips = h("div.strips.source", { "data-key": "strips" }, store.session.parts.map(strip));
  return h("div.mixer", { "data-key": "mixer" }, strips, h("div.columns", {}, columns));
}
