// The presets: search, banks, kinds and favourites. Arrow keys audition.

import { button, clamp, h, iconButton, select } from "./dom.js";
import { entryNamed, isFavourite, kinds, ownBanks, search } from "./library.js";
import { longList } from "./long-list.js";
import { bankMenu, newBank, presetMenu } from "./organize.js";
import { ask, on, partChannel, store, tell } from "./store.js";
import { words } from "./units.js";

const AUDITION_MS = 450;
const MOST_SKIPPED = 10; // presets in a row that fail to load
const [FAVOURITES, SESSIONS] = [Symbol("favourites"), Symbol("sessions")];

const filter = { text: "", bank: null, category: null };
const list = longList("preset", { class: "presets long-list", "aria-label": "Presets" }, row);
const filters = h("div.filters");
const about = h("div.about");
let [shown, auditions] = [[], true];
let wanted = null; // the name of the preset that is to load
let failed = null; // that of the last one, if it did not load; it stays chosen, so that it can be removed or passed
let isSessionLast = false; // of the session and the chosen part's instrument, which was loaded or saved last
let seen = {};

export const isOnSession = () => isSessionLast && Boolean(store.status.session_preset);
const playingName = () => (isOnSession() ? store.status.session_preset : store.status.parts[store.part].preset);
const currentName = () => wanted ?? failed ?? playingName();
const currentIndex = (name = currentName()) => shown.findIndex((entry) => entry.name === name);

/** Makes a preset that was just loaded or saved the list's chosen row. */
export function markPlaying(name) {
  [failed, isSessionLast] = [null, name === store.status.session_preset];
  mark("nearest");
}

function followStatus() {
  const now = { load: store.status.session_load, part: store.part, title: store.status.parts[store.part].title };
  if (Object.keys(now).some((key) => now[key] !== seen[key])) [failed, isSessionLast] = [null, now.load !== seen.load];
  seen = now;
}

function audition() {
  const channel = partChannel();
  tell("midi", { data: [0x90 + channel, 60, 90] });
  setTimeout(() => tell("midi", { data: [0x80 + channel, 60, 64] }), AUDITION_MS);
}

/** The entry `count` rows on. Choosing a sound for a later part passes over sessions, which would replace all parts. */
function neighbour(count) {
  const index = currentIndex();
  const takesSessions = !store.part || filter.category === SESSIONS || shown[index]?.is_session;
  const [start, step] = index < 0 ? [0, 1] : [clamp(index + count, 0, shown.length - 1), Math.sign(count)];
  for (let at = start; shown[at] && at !== index; at += step) {
    if (takesSessions || !shown[at].is_session) return shown[at];
  }
}

/** While one preset loads, only the last of those that were passed waits. A `step` goes on past one that fails. */
async function load(entry, step = 0) {
  const isBusy = wanted !== null;
  wanted = entry.name;
  mark("nearest");
  if (isBusy) return;
  let [name, error, skipped] = [null, null, 0];
  document.body.classList.add("loading");
  while (name !== wanted) {
    ({ error } = await ask("load", { name: (name = wanted), part: store.part }));
    if (error && step && name === wanted && skipped++ < MOST_SKIPPED) wanted = neighbour(step)?.name ?? name;
  }
  [wanted, failed] = [null, error ? name : null];
  document.body.classList.remove("loading");
  if (error) mark("nearest");
  else markPlaying(name);
  if (step && auditions && !error) audition();
}

export function stepPreset(count) {
  const entry = neighbour(count);
  if (entry) load(entry, Math.sign(count));
}

function row(entry) {
  const number = entry.is_own && entry.program != null ? String(entry.program + 1) : "";
  const tag = entry.is_broken ? "broken" : entry.is_session ? "session" : "";
  return h(
    `div.${isFavourite(entry) ? "favourite" : ""}`,
    { title: `${entry.title} · ${entry.bank}`, onclick: () => load(entry) },
    h("span", {}, entry.title),
    tag && h(`em.${tag}`, {}, tag),
    h("small", {}, number || (tag ? "" : entry.category || entry.bank)),
  );
}

/** `place` is where in the list to bring the current preset: "nearest" or "center". */
function mark(place) {
  describe(entryNamed(currentName())); // first, as it takes room from the list
  list.select(currentIndex(), place);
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
    entry.is_own && iconButton("menu", "Rename, renumber or remove", (event) => presetMenu(event.currentTarget, entry));
  const text = entry.is_session ? `A session: loads all parts. ${entry.description}` : entry.description || entry.bank;
  about.append(h("header", {}, h("b", {}, entry.title), star, tools), h("p", { title: text }, text));
  if (hadFocus) about.querySelector("button").focus();
}

/** A new search starts at the top. A change in the library leaves the view where it is. */
function refill(isNewSearch) {
  const favourites = new Set(store.presets.favourites);
  const { bank, category } = filter;
  const isInBank = (entry) => (bank === FAVOURITES ? favourites.has(entry.name) : !bank || entry.bank_key === bank);
  const isOfKind = (entry) => (category === SESSIONS ? entry.is_session : !category || entry.category === category);
  shown = search(
    store.presets.entries.filter((entry) => isInBank(entry) && isOfKind(entry)),
    filter.text,
  );
  list.show(shown, isNewSearch);
  mark();
}

function layFilters() {
  const banks = store.presets.banks.filter((bank) => bank.title).map(({ key, title }) => [key, title]);
  const choices = [
    ["bank", "Bank", [[null, "All banks"], [FAVOURITES, "★ Favourites"], ...banks]],
    [
      "category",
      "Category",
      [[null, "All kinds"], [SESSIONS, "Sessions"], ...kinds().map((each) => [each, words(each)])],
    ],
  ];
  const key = JSON.stringify([choices, filter.bank]);
  if (filters.dataset.shows === key) return; // a list that is open stays open
  filters.dataset.shows = key;
  const choice = ([name, label, options]) => {
    if (!options.some(([value]) => value === filter[name])) filter[name] = null;
    const choose = (value) => {
      filter[name] = value;
      refill(true);
    };
    return select(options, filter[name], choose, { "aria-label": label });
  };
  filters.replaceChildren(...choices.map(choice));
}

function manageBanks(event) {
  const chosen = ownBanks().find((bank) => bank.key === filter.bank);
  bankMenu(event.currentTarget, chosen, (bank, name) => {
    if (bank === chosen) filter.bank = ownBanks().find((each) => each.name === name)?.key ?? null;
    layFilters();
    refill();
  });
}

function onArrows(event) {
  const count = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
  if (!count) return;
  event.preventDefault();
  stepPreset(count);
}

export function browserPanel() {
  const box = h("input", { type: "search", placeholder: "Search presets", "aria-label": "Search presets" });
  box.addEventListener("input", () => {
    filter.text = box.value;
    refill(true);
  });
  for (const element of [box, list.element]) element.addEventListener("keydown", onArrows);
  const hear = h(
    "button.switch",
    { role: "switch", "aria-checked": true, title: "Arrow keys play a note" },
    "Audition",
  );
  hear.addEventListener("click", () => hear.setAttribute("aria-checked", (auditions = !auditions)));
  let [hasShownCurrent, marked] = [false, null]; // the list opens at the preset that is playing
  const follow = () => {
    followStatus();
    if (marked === currentName() && hasShownCurrent) return;
    marked = currentName();
    mark(hasShownCurrent ? !filter.text && "nearest" : "center");
    hasShownCurrent ||= Boolean(entryNamed(marked));
  };
  on("presets", () => {
    if (!entryNamed(failed)) failed = null;
    layFilters();
    refill();
    follow();
  });
  for (const type of ["status", "part"]) on(type, follow);
  const tools = [hear, button("New bank…", newBank), iconButton("menu", "Manage your banks", manageBanks)];
  return [box, filters, list.element, about, h("div.buttons.library-tools", {}, tools)];
}
