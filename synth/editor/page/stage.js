// The set list: the entry that plays and the next, in type that reads from a metre away, and the list to edit.

import { button, h, iconButton, labelled, redraw } from "./dom.js";
import { search as searchPresets } from "./library.js";
import { following } from "./live.js";
import { form } from "./overlays.js";
import { ask, emit, on, request, store } from "./store.js";

const MOST_MATCHES = 60;
const STEP_KEYS = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 };

let stage = { entries: [], position: null, title: "", is_own_parts: true };
let revealed; // the key of the entry that was last scrolled to

const step = (by) => ask("step_set_list", { step: by });

/** It stays open, so that a whole evening can be listed in one go. */
function offerPresets() {
  const search = h("input", { type: "search", placeholder: "Search", "aria-label": "Search the presets to add" });
  const [matches, added] = [h("div.matches"), h("p", { role: "status" })];
  const add = async ({ name, title }) => {
    added.textContent = `Preparing ${title}…`;
    const { error } = await request("add_to_set_list", { name });
    added.textContent = error ?? `Added ${title}.`;
  };
  const row = (entry) =>
    button([h("span", {}, entry.title), h("small", {}, entry.is_session ? "Session" : entry.bank)], () => add(entry));
  const show = () => {
    const found = searchPresets(store.presets.entries, search.value).toSorted((one, other) => other.is_own - one.is_own);
    const more = found.length > MOST_MATCHES && h("p.hint", {}, `${found.length - MOST_MATCHES} more: search for them.`);
    redraw(matches, () => (found.length ? [found.slice(0, MOST_MATCHES).map(row), more] : h("p.hint", {}, "No match.")));
  };
  search.addEventListener("input", show);
  search.addEventListener("keydown", (event) => event.key === "Enter" && matches.querySelector("button")?.click());
  const title = "Add to the set list";
  const footer = h("div.buttons", {}, added, h("button.primary", { onclick: () => dialog.close() }, "Done"));
  const dialog = h("dialog.form.listing", { "aria-label": title }, h("h2", {}, title), search, matches, footer);
  dialog.addEventListener("close", () => dialog.remove());
  show();
  document.body.append(dialog);
  dialog.showModal();
}

function offerPlaying() {
  const name = h("input", { required: true });
  const about = h("p", {}, "All parts, effects and knobs are saved as a session among your presets.");
  form("Add what plays now", [about, labelled("Name", name)], "Save and add", () =>
    request("add_playing_to_set_list", { title: name.value }),
  );
}

/** As large as its longest word allows, on up to three lines. */
function heading(title) {
  const element = h("h2", {}, title);
  const longest = Math.max(...title.split(/\s/).map((word) => word.length));
  element.style.setProperty("--letters", Math.min(Math.max(longest, title.length / 2.5, 9), 24));
  return element;
}

function nowPlaying() {
  const { entries, position, title, is_edited, can_save } = stage;
  const [current, next] = [entries[position], entries[((position ?? -1) + 1) % entries.length]];
  const save = can_save && button("Save entry", () => ask("save_entry", { key: current.key }));
  return h(
    "section.now",
    { "aria-label": "Now playing" },
    h("p.place", {}, current ? `${position + 1} of ${entries.length}` : "Not in the set list"),
    heading(current?.title ?? title),
    h("p.instruments", {}, current?.instruments),
    is_edited && h("p.edited", {}, "Edited. It comes back as it was saved.", save),
    next && h("p.coming", {}, h("span", {}, "Next"), next.title),
    h(
      "div.steps",
      {},
      button("Previous", () => step(-1), { "data-key": "previous entry", disabled: !next }),
      button("Next", () => step(1), { "data-key": "next entry", disabled: !next, class: "primary" }),
    ),
  );
}

function entryRow({ key, title }, index) {
  const isCurrent = index === stage.position;
  const go = button([h("b", {}, index + 1), h("span", {}, title)], () => ask("go_to_entry", { key }), {
    class: "entry",
    "aria-current": isCurrent,
    "data-key": `entry ${key}`,
  });
  const tool = (icon, verb, command, details, isOff = false) =>
    iconButton(icon, `${verb}: ${title}`, () => isOff || ask(command, { key, ...details }), {
      "data-key": `${verb} ${key}`,
      "aria-disabled": isOff,
    });
  if (isCurrent && revealed !== key) {
    revealed = key;
    requestAnimationFrame(() => go.scrollIntoView({ block: "nearest" }));
  }
  return h(
    "li",
    {},
    go,
    tool("previous", "Move up", "move_in_set_list", { step: -1 }, index === 0),
    tool("next", "Move down", "move_in_set_list", { step: 1 }, index === stage.entries.length - 1),
    tool("close", "Remove", "remove_from_set_list"),
  );
}

function footswitch(path, name) {
  const learn = button("", () => ask("learn", { path: store.status.learning === path ? null : path }), {
    "data-key": path,
  });
  const forget = iconButton("close", `Forget the footswitch for ${name}`, () => ask("forget", { path }));
  return following(h("div.tools", {}, learn, forget), () => {
    const [isLearning, learned] = [store.status.learning === path, store.status.learned[path]];
    learn.textContent = isLearning ? "Press the footswitch…" : learned ? `${name}: ${learned}` : `Learn ${name}`;
    learn.setAttribute("aria-pressed", isLearning);
    forget.hidden = !learned;
  });
}

export function stageView() {
  const empty = h("p.hint", {}, "List the instruments and sessions of a gig, and step through them by footswitch.");
  const list = h(
    "section.entries",
    { "aria-label": "Set list" },
    stage.entries.length ? h("ol", { "data-key": "set list" }, stage.entries.map(entryRow)) : empty,
    h(
      "div.actions",
      {},
      button("Add a preset…", offerPresets, { "data-key": "add preset" }),
      button("Add what plays now…", offerPlaying, { "data-key": "add playing" }),
      !stage.is_own_parts && button("The gig’s own parts", () => ask("go_to_entry", { key: null })),
    ),
    h("div.actions", {}, h("span", {}, "Footswitches"), footswitch("previous_sound", "Previous"), footswitch("next_sound", "Next")),
  );
  return h("div.gig", {}, nowPlaying(), list);
}

on("stage", (message) => {
  stage = message;
  if (document.querySelector(".gig")) emit("shape");
});

addEventListener("keydown", (event) => {
  const isElsewhere = event.defaultPrevented || event.target.closest("input, select, dialog, #browser, #play");
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
  if (!(event.key in STEP_KEYS) || isElsewhere || hasModifier || !document.querySelector(".gig")) return;
  event.preventDefault();
  if (!event.repeat) step(STEP_KEYS[event.key]);
});
