// The presets: search, banks, categories and favourites. Arrow keys audition.

import { button, h, iconButton, labelled, select } from "./dom.js";
import { form, menu, notice } from "./overlays.js";
import { ask, get, on, partChannel, request, settled, store, tell } from "./store.js";
import { words } from "./units.js";

const PAGE = 150; // rows are added as the list scrolls
const AUDITION_MS = 450;
const FAVOURITES = Symbol("favourites");

const filter = { text: "", bank: null, category: null };
const list = h("div.presets", { role: "listbox", tabindex: 0, "aria-label": "Presets" });
const filters = h("div.filters");
const about = h("div.about");
let [shown, wanted, auditions] = [[], null, true];

const currentName = () => wanted ?? store.status.parts[store.part].preset;
const current = () => store.presets.entries.find((entry) => entry.name === currentName());
const isFavourite = (entry) => store.presets.favourites.includes(entry.name);

function audition() {
  const channel = partChannel();
  tell("midi", { data: [0x90 + channel, 60, 90] });
  setTimeout(() => tell("midi", { data: [0x80 + channel, 60, 64] }), AUDITION_MS);
}

/** While one preset loads, only the last of those that were passed waits. */
async function load(entry, isHeard) {
  const isBusy = wanted !== null;
  wanted = entry.name;
  mark("nearest");
  if (isBusy) return;
  let [name, reply] = [null, null];
  document.body.classList.add("loading");
  while (name !== wanted) reply = await ask("load", { name: (name = wanted), part: store.part });
  wanted = null;
  document.body.classList.remove("loading");
  mark();
  if (isHeard && auditions && !reply.error) audition();
}

export function stepPreset(count) {
  const index = shown.findIndex((entry) => entry.name === currentName());
  const entry = shown[index < 0 ? 0 : Math.min(Math.max(index + count, 0), shown.length - 1)];
  if (entry) load(entry, true);
}

function row(entry, index) {
  const detail =
    entry.is_own && entry.program != null ? entry.program + 1 : entry.category === "" ? entry.bank : entry.category;
  const attributes = { role: "option", id: `preset-${index}`, title: entry.bank, onclick: () => load(entry, false) };
  return h(
    `div.${isFavourite(entry) ? "favourite" : ""}`,
    attributes,
    h("span", {}, entry.title),
    h("small", {}, detail),
  );
}

function grow(count) {
  const from = list.children.length;
  list.append(...shown.slice(from, Math.max(count, from)).map((entry, index) => row(entry, from + index)));
}

function askFor(title, label, attributes, send) {
  const input = h("input", { required: true, ...attributes });
  form(title, labelled(label, input), "OK", () => send(input.value));
}

export const newBank = () => askFor("New bank", "Name", {}, (name) => request("create_bank", { name }));

function manage(anchor, { name, title, program, is_own }) {
  const number = { type: "number", min: 1, max: 128, value: (program ?? 0) + 1 };
  const warning = h("p", {}, `“${title}” will go to the .trash folder among your presets.`);
  menu(anchor, title, [
    is_own && [
      "Rename…",
      () => askFor("Rename", "Name", { value: title }, (text) => request("rename", { name, title: text })),
    ],
    is_own && [
      "Renumber…",
      () => askFor("Renumber", "Program", number, (text) => request("renumber", { name, program: text - 1 })),
    ],
    ["Remove…", () => form("Remove", warning, "Remove", () => request("remove", { name }))],
  ]);
}

/** `place` is where in the list to bring the current preset: "nearest" or "center". */
function mark(place) {
  const index = shown.findIndex((entry) => entry.name === currentName());
  grow(index + 2);
  [...list.children].forEach((each, at) => each.setAttribute("aria-selected", at === index));
  if (index < 0) list.removeAttribute("aria-activedescendant");
  else list.setAttribute("aria-activedescendant", `preset-${index}`);
  describe(current()); // first, as it takes room from the list
  if (place) list.children[index]?.scrollIntoView({ block: place });
}

function describe(entry) {
  const key = JSON.stringify([entry, entry && isFavourite(entry)]);
  if (about.dataset.shows === key) return;
  const hadFocus = about.contains(document.activeElement);
  about.dataset.shows = key;
  about.replaceChildren();
  if (!entry) return;
  const flip = () => ask("favourite", { name: entry.name, is_favourite: !isFavourite(entry) });
  const star = iconButton("star", "Favourite", flip, { "aria-pressed": isFavourite(entry) });
  const tools =
    entry.is_own && iconButton("menu", "Rename, renumber or remove", (event) => manage(event.currentTarget, entry));
  about.append(h("header", {}, h("b", {}, entry.title), star, tools), h("p", {}, entry.description || entry.bank));
  if (hadFocus) about.querySelector("button").focus();
}

function refill() {
  const terms = filter.text.toLowerCase().split(/\s+/);
  shown = store.presets.entries.filter((entry) => {
    const text = [entry.title, entry.category, entry.bank, entry.description].join(" ").toLowerCase();
    const isInBank = filter.bank === FAVOURITES ? isFavourite(entry) : [null, entry.bank].includes(filter.bank);
    return isInBank && [null, entry.category].includes(filter.category) && terms.every((term) => text.includes(term));
  });
  list.replaceChildren();
  grow(PAGE);
  mark();
}

function layFilters() {
  const { entries, banks } = store.presets;
  const choice = (key, label, first, names) => {
    const options = [...first, ...[...new Set(names)].filter(Boolean).map((name) => [name, words(name)])];
    if (!options.some(([value]) => value === filter[key])) filter[key] = null;
    const choose = (value) => {
      filter[key] = value;
      refill();
    };
    return select(options, filter[key], choose, { "aria-label": label });
  };
  const bankNames = [...banks.map((name) => `User ${name}`.trim()), ...entries.map((entry) => entry.bank)];
  filters.replaceChildren(
    choice(
      "bank",
      "Bank",
      [
        [null, "All banks"],
        [FAVOURITES, "★ Favourites"],
      ],
      bankNames,
    ),
    choice(
      "category",
      "Category",
      [[null, "All kinds"]],
      entries.map((entry) => entry.category),
    ),
  );
}

function onArrows(event) {
  const count = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
  if (!count) return;
  event.preventDefault();
  stepPreset(count);
}

export function browserPanel() {
  const search = h("input", {
    type: "search",
    placeholder: "Search presets",
    "aria-label": "Search presets",
    onkeydown: onArrows,
  });
  search.addEventListener("input", () => {
    filter.text = search.value;
    refill();
  });
  list.addEventListener("keydown", onArrows);
  list.addEventListener("scroll", () => {
    if (list.scrollTop + 2 * list.clientHeight > list.scrollHeight) grow(list.children.length + PAGE);
  });
  const hear = h(
    "button.switch",
    { role: "switch", "aria-checked": true, title: "Arrow keys play a note" },
    "Audition",
  );
  hear.addEventListener("click", () => hear.setAttribute("aria-checked", (auditions = !auditions)));
  let hasShownCurrent = false; // the list opens at the preset that is playing
  const follow = () => {
    mark(!hasShownCurrent && "center");
    hasShownCurrent ||= Boolean(current());
  };
  on("presets", () => {
    layFilters();
    refill();
    follow();
  });
  for (const type of ["status", "part"]) on(type, follow);
  return [search, filters, list, about, h("div.buttons", {}, hear, button("New bank…", newBank))];
}

export async function offerSave() {
  await settled(); // what is unsaved decides whether the instrument or the session is offered
  if (document.querySelector("dialog")) return; // as after a second press during that wait
  const { title, bank: home, is_unsaved } = store.status.parts[store.part];
  const isSession = store.status.is_unsaved && !is_unsaved;
  const choice = { part: isSession ? null : store.part, bank: home ?? "", overwrite: false };
  const name = h("input", { value: isSession ? get("name") || "My session" : title, required: true });
  const pick = (key, options) =>
    select(options, choice[key], (value) => Object.assign(choice, { [key]: value, overwrite: false }));
  name.addEventListener("input", () => (choice.overwrite = false));
  const fields = [
    labelled("Name", name),
    labelled(
      "Bank",
      pick(
        "bank",
        store.presets.banks.map((bank) => [bank, bank || "User"]),
      ),
    ),
    labelled(
      "What to save",
      pick("part", [
        [store.part, "This instrument"],
        [null, "The session: all parts, mixer and tuning"],
      ]),
    ),
  ];
  form("Save", fields, "Save", async (confirm) => {
    const reply = await request("save", { title: name.value, ...choice });
    choice.overwrite = Boolean(reply.is_name_taken);
    confirm.textContent = choice.overwrite ? "Replace it" : "Save";
    if (!reply.error) notice({ text: `Saved as ${reply.result}` });
    return reply;
  });
}
