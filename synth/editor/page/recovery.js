// Unsaved work: its list, the offer to restore it, and the warning when it cannot be kept.

import { button, h, iconButton, present, redraw } from "./dom.js";
import { ask, on, request, store } from "./store.js";

const REASONS = {
  left: "left when the editor ended",
  undone: "undone",
  replaced: "replaced by another sound",
  overwritten: "as it was before Save replaced it",
};

const bar = h("div.recovery", { role: "region", "aria-label": "Recovery", hidden: true });
document.body.append(bar);
let [rows, fault] = [[], null];
let showList = null; // while the dialog is open

function when(seconds) {
  const [date, today] = [new Date(1000 * seconds), new Date()];
  const day = date.toDateString() === today.toDateString() ? "Today" : date.toLocaleDateString([], { dateStyle: "medium" });
  return `${day}, ${date.toLocaleTimeString([], { timeStyle: "medium" })}`;
}

/** The second click of a double click would land on the row that has moved up. */
const once = (action) => (event) => event.detail > 1 || action();

function openList() {
  if (showList) return;
  const [list, problem] = [h("div.rows"), h("p.problem", { role: "alert" })];
  const run = async (command, details) => {
    const { error } = await request(command, details);
    problem.textContent = error ?? "";
    return !error;
  };
  const row = ({ name, title, time_s, reason, contents, is_instrument, part }) => {
    const kind = is_instrument ? `Instrument${part == null ? "" : ` of part ${part + 1}`}` : "Session";
    const restore = async () => (await run("restore_unsaved", { name, part: store.part })) && dialog.close();
    return h(
      "li",
      {},
      h("div", {}, h("b", {}, title), h("small", {}, `${kind}, ${REASONS[reason]}`), contents && h("small", {}, contents)),
      h("time", { datetime: new Date(1000 * time_s).toISOString() }, when(time_s)),
      button(is_instrument ? `Restore to part ${store.part + 1}` : "Restore", once(restore), { "data-key": name }),
      iconButton("close", `Remove ${title}`, once(() => run("remove_unsaved", { name })), { "data-key": `-${name}` }),
    );
  };
  const close = button("Close", () => dialog.close(), { autofocus: true });
  const about = "It stays here until you remove it, and then goes to the .trash folder among your presets.";
  const dialog = h(
    "dialog.form.unsaved-work",
    { "aria-label": "Unsaved work" },
    h("h2", {}, "Unsaved work"),
    h("p", {}, about),
    list,
    problem,
    h("div.buttons", {}, close),
  );
  showList = () => {
    const hadFocus = list.contains(document.activeElement);
    redraw(list, () => (rows.length ? h("ul", { "data-key": "rows" }, rows.map(row)) : h("p", {}, "There is none.")));
    if (hadFocus && !list.contains(document.activeElement)) close.focus();
  };
  dialog.addEventListener("close", () => {
    dialog.remove();
    showList = null;
  });
  showList();
  document.body.append(dialog);
  dialog.showModal();
}

export const unsavedWorkButton = () => iconButton("history", "Unsaved work", openList);

function offer() {
  const offered = rows.filter((row) => row.is_offered);
  if (!offered.length) return null;
  const { name, title, time_s } = offered[0];
  const more = offered.length > 1 ? `, and ${offered.length - 1} more` : "";
  return h(
    "div",
    {},
    h("span", {}, `“${title}” was left unsaved (${when(time_s)})${more}.`),
    button("Restore", once(() => ask("restore_unsaved", { name, part: store.part })), { class: "primary" }),
    button("Show all", openList),
    button("Not now", () => ask("decline_unsaved", { names: offered.map((row) => row.name) })),
  );
}

function warning() {
  const text = `Unsaved work cannot be kept: ${fault}. It would be lost if the editor ended now.`;
  return fault && h("div.problem", { role: "alert" }, h("span", {}, text));
}

on("unsaved", (message) => {
  ({ rows, fault } = message);
  const lines = present([warning(), offer()]);
  bar.replaceChildren(...lines);
  bar.hidden = !lines.length;
  showList?.();
});
