// Menus, dialogs and notices.

import { button, h, iconButton } from "./dom.js";

const NOTICE_MS = 6000;
const MOST_NOTICES = 3;
const READING_MS = 700; // longer than any double click

function open(dialog) {
  document.body.append(dialog);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.showModal();
}

/** `items` are [text, action] pairs. */
export function menu(anchor, title, items, about) {
  const entry = (item) => {
    const choose = () => {
      dialog.close();
      item[1]();
    };
    return button(item[0], choose, { role: "menuitem" });
  };
  const list = h("div", { role: "menu", "aria-label": title }, items.filter(Boolean).map(entry));
  const dialog = h("dialog.menu", { "aria-label": title }, h("h2", {}, title), about && h("p", {}, about), list);
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
  dialog.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const buttons = [...dialog.querySelectorAll("button")];
    if (!step) return;
    event.preventDefault();
    buttons.at((buttons.indexOf(document.activeElement) + step) % buttons.length).focus();
  });
  const box = anchor.getBoundingClientRect();
  open(dialog);
  dialog.style.left = `${Math.max(8, Math.min(box.left, innerWidth - dialog.offsetWidth - 8))}px`;
  dialog.style.top = `${Math.max(8, Math.min(box.bottom + 4, innerHeight - dialog.offsetHeight - 8))}px`;
}

/** A dialog that stays open, and shows the error, for as long as `submit` resolves to one. */
export function form(title, fields, verb, submit) {
  const problem = h("p.problem", { role: "alert" });
  const confirm = h("button.primary", {}, verb);
  let isSubmitting = false;
  const onsubmit = async (event) => {
    event.preventDefault();
    if (isSubmitting) return;
    isSubmitting = true;
    const { error } = await submit().finally(() => (isSubmitting = false));
    if (error) problem.textContent = error;
    else dialog.close();
  };
  const buttons = h(
    "div.buttons",
    {},
    button("Cancel", () => dialog.close()),
    confirm,
  );
  const body = h("form", { onsubmit }, h("h2", {}, title), fields, problem, buttons);
  const dialog = h("dialog.form", { "aria-label": title }, body);
  open(dialog);
  dialog.querySelector("input")?.select();
}

/** Resolves to whether `verb` was chosen. No button has the focus, and both wait a moment, so that the rest of a
 * double click or a second Enter cannot answer. */
export function question(title, lines, verb) {
  const answer = (value) => () => dialog.close(value);
  const buttons = [
    button("Cancel", answer(""), { disabled: true }),
    button(verb, answer("yes"), { disabled: true, class: "primary" }),
  ];
  const body = h("div", { tabindex: -1, autofocus: true }, h("h2", {}, title), lines, h("div.buttons", {}, buttons));
  const dialog = h("dialog.form.question", { role: "alertdialog", "aria-label": title }, body);
  open(dialog);
  setTimeout(() => buttons.forEach((each) => (each.disabled = false)), READING_MS);
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes")));
}

/** A notice with an `offer`, a [text, action] pair, stays until it is answered. */
export function notice({ text, is_error, offer }) {
  const board = document.getElementById("notices");
  const accept = () => {
    element.remove();
    offer[1]();
  };
  const dismiss = iconButton("close", "Dismiss", () => element.remove());
  const element = h(`div.notice.${is_error ? "error" : ""}`, {}, h("span", {}, text));
  element.append(...(offer ? [button(offer[0], accept), dismiss] : [dismiss]));
  for (const other of [...board.children]) if (other.firstChild.textContent === text) other.remove();
  if (board.children.length >= MOST_NOTICES) board.firstChild.remove();
  board.append(element);
  if (!offer) setTimeout(() => element.remove(), NOTICE_MS * (is_error ? 2 : 1));
}
