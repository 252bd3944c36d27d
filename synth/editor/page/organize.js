// The dialogs that rename, renumber, move and remove the user's presets and banks.

import { h, labelled, select } from "./dom.js";
import { ownBanks } from "./library.js";
import { form, menu, question } from "./overlays.js";
import { ask, request } from "./store.js";

const MOST_NAMED = 5;
const NEW_BANK = Symbol("new bank");

function askFor(title, label, attributes, send, about) {
  const input = h("input", { required: true, ...attributes });
  form(title, [labelled(label, input), about && h("p.remark", {}, about)], "OK", () => send(input.value));
}

/** The fields that choose one of the user's banks or name a new one, and the choice as commands take it. */
export function bankChoice(name) {
  const newName = h("input", { required: true });
  const newField = labelled("New bank", newName);
  let chosen;
  const choose = (value) => {
    chosen = value;
    newField.hidden = newName.disabled = value !== NEW_BANK;
    if (value === NEW_BANK) newName.focus();
  };
  const names = [...new Set(["", ...ownBanks().map((bank) => bank.name)])];
  const options = [...names.map((each) => [each, each || "User"]), [NEW_BANK, "New bank…"]];
  const list = select(options, null, choose, { "aria-label": "Bank" });
  const propose = (value) => {
    list.selectedIndex = Math.max(names.indexOf(value), 0);
    choose(names[list.selectedIndex]);
  };
  propose(name);
  const choice = () => (chosen === NEW_BANK ? { bank: newName.value, is_new_bank: true } : { bank: chosen });
  return { list, fields: [labelled("Bank", list), newField], propose, choice };
}

export function sessionsNamed(titles) {
  const named = titles.slice(0, MOST_NAMED).map((title) => `“${title}”`);
  if (titles.length > MOST_NAMED) named.push(`${titles.length - MOST_NAMED} more`);
  return `the saved ${titles.length > 1 ? "sessions" : "session"} ${new Intl.ListFormat("en-GB").format(named)}`;
}

/** `subject` is {name} for a preset, or {bank}. */
async function offerRemoval(command, subject, what) {
  const { result: users, error } = await ask("sessions_using", subject);
  if (error) return;
  const lines = [
    h("p", {}, `${what} will go to the .trash folder among your presets.`),
    users.length > 0 && h("p.problem", {}, `It is used by ${sessionsNamed(users)}, which will not load without it.`),
  ];
  if (await question("Remove", lines, "Remove")) ask(command, { ...subject, even_if_used: users.length > 0 });
}

export function presetMenu(anchor, { name, title, program, own_bank }) {
  const number = { type: "number", min: 1, max: 128, value: (program ?? 0) + 1 };
  const about = "Programs count from 1 here, and from 0 in MIDI messages and on the command line.";
  const rename = (text) => request("rename", { name, title: text });
  const renumber = (text) => request("renumber", { name, program: text - 1 });
  const move = () => {
    const { fields, choice } = bankChoice(ownBanks().find((bank) => bank.name !== own_bank)?.name);
    form(`Move ${title}`, fields, "Move", () => request("move_preset", { name, ...choice() }));
  };
  menu(anchor, title, [
    ["Rename…", () => askFor("Rename", "Name", { value: title }, rename)],
    ["Renumber…", () => askFor("Renumber", "Program", number, renumber, about)],
    ["Move to another bank…", move],
    ["Remove…", () => offerRemoval("remove", { name }, `“${title}”`)],
  ]);
}

export const newBank = () => askFor("New bank", "Name", {}, (name) => request("create_bank", { name }));

/** Chooses one of the user's banks, unless `chosen` is one, and offers what can be done with it. */
export function bankMenu(anchor, chosen, onRenamed) {
  const banks = ownBanks().filter((bank) => bank.name);
  if (!chosen?.name) {
    const items = banks.map((bank) => [bank.name, () => bankMenu(anchor, bank, onRenamed)]);
    return menu(anchor, "Your banks", items, !banks.length && "You have made no bank yet.");
  }
  const bank = chosen.name;
  const rename = async (name) => {
    const reply = await request("rename_bank", { bank, name });
    if (!reply.error) onRenamed(chosen, reply.result);
    return reply;
  };
  const number = { type: "number", min: 1, max: 127, value: chosen.number ?? 1 };
  const renumber = (text) => request("renumber_bank", { bank, number: Number(text) });
  const about = "Controller 32 chooses the bank by this number, after controller 0 with 100.";
  menu(anchor, bank, [
    ["Rename bank…", () => askFor("Rename bank", "Name", { value: bank }, rename)],
    ["Renumber bank…", () => askFor("Renumber bank", "Number", number, renumber, about)],
    ["Remove bank…", () => offerRemoval("remove_bank", { bank }, `The bank “${bank}”, with all its presets,`)],
  ]);
}
