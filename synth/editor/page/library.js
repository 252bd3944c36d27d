// The page's copy of the library, and searching it.

import { emit, on, store } from "./store.js";

let [columns, sentRows] = [[], {}];
const made = new WeakMap(); // each bank's entries, by its rows
const texts = new WeakMap(); // each entry's title and all its words, folded

/** Lower case, and no accents on Latin or Greek letters. Other scripts' marks make other letters, and stay. */
function folded(text) {
  const plain = /^[ -~]*$/.test(text)
    ? text
    : text
        .replaceAll("♯", "#")
        .normalize("NFKD")
        .replace(/(?<=[A-\u03ff])\p{M}+/gu, "")
        .normalize("NFC");
  return plain.toLowerCase().replaceAll("ß", "ss");
}

function entriesOf(bank, rows) {
  const where = { bank: bank.title, bank_key: bank.key, is_own: "name" in bank, own_bank: bank.name };
  const entry = (row) => {
    const fields = { ...where };
    columns.forEach((column, index) => (fields[column] = row[index]));
    return fields;
  };
  if (made.get(rows)?.title !== bank.title) made.set(rows, { title: bank.title, entries: rows.map(entry) });
  return made.get(rows).entries;
}

export const entryNamed = (name) => (name ? store.presets.entries.find((entry) => entry.name === name) : undefined);
export const isFavourite = (entry) => store.presets.favourites.includes(entry.name);
export const ownBanks = () => store.presets.banks.filter((bank) => "name" in bank);
export const kinds = () => [...new Set(store.presets.entries.map((entry) => entry.category))].filter(Boolean).sort();

/** As `is_same` in synth/library/names.py. */
export function isSameName(name, other) {
  const [one, two] = [name, other].map((each) => each.trim().replace(/\s+/g, " ").normalize("NFC").toLowerCase());
  return one === two;
}

function textsOf(entry) {
  if (!texts.has(entry)) {
    const { title, name, category, bank, description, is_session } = entry;
    const words = [title, name, category, bank, description, is_session ? "sessions" : ""];
    texts.set(entry, [folded(title), folded(words.join(" "))]);
  }
  return texts.get(entry);
}

/** The entries that have every word of `text`. Those that have all in their title come first. */
export function search(entries, text) {
  const words = folded(text).match(/[\p{L}\p{N}\p{M}\p{S}#]+/gu);
  if (!words) return entries;
  const has = (place) => (entry) => words.every((word) => textsOf(entry)[place].includes(word));
  const [found, isInTitle] = [entries.filter(has(1)), has(0)];
  return [...found.filter(isInTitle), ...found.filter((entry) => !isInTitle(entry))];
}

on("library_rows", (message) => ([columns, sentRows] = [message.columns, message.rows]));
on("library", ({ banks, changed, favourites, files }) => {
  const hasOtherFiles = JSON.stringify(files) !== JSON.stringify(store.presets.files);
  const entries = banks.flatMap((bank) => entriesOf(bank, changed[bank.key] ?? sentRows[bank.key] ?? []));
  store.presets = { entries, banks, favourites, files };
  emit("presets");
  if (hasOtherFiles) emit("shape");
});
