// The Save dialog.

import { isOnSession, markPlaying } from "./browser.js";
import { h, labelled, select } from "./dom.js";
import { entryNamed, isSameName, kinds } from "./library.js";
import { bankChoice, sessionsNamed } from "./organize.js";
import { form, notice, question } from "./overlays.js";
import { get, on, request, settled, store } from "./store.js";

const ownEntry = (title, isSession, bank) =>
  store.presets.entries.find(
    (entry) =>
      entry.is_own &&
      entry.is_session === isSession &&
      [undefined, entry.own_bank].includes(bank) &&
      isSameName(entry.title, title),
  );

/** The name and bank to offer: those of the preset that it came from, or else the bank that was last saved to. */
function proposal(part) {
  const isSession = part === null;
  const origin = entryNamed(isSession ? store.status.session_preset : store.status.parts[part].preset);
  const title = isSession ? origin?.title || get("name") || "My session" : store.status.parts[part].title;
  const home = origin ?? ownEntry(title, isSession);
  return { title, bank: home?.own_bank ?? sessionStorage.bank ?? "" };
}

async function mayReplace(title, bank) {
  const old = ownEntry(title, false, bank) ?? ownEntry(title, true, bank);
  const users = (old && (await request("sessions_using", { name: old.name })).result) || [];
  const what = `${old?.is_session ? "a session" : "a preset"} named “${old?.title ?? title}”`;
  const lines = [
    h("p", {}, `The bank ${bank || "User"} already has ${what}. Its old version will go to the .trash folder.`),
    users.length > 0 && h("p", {}, `It is used by ${sessionsNamed(users)}.`),
  ];
  return question("Replace it?", lines, "Replace it");
}

/** An edited sound that gets a new name is another sound, so it loses the old description unless that is typed in. */
function describingFields(part, name) {
  const { category, description } = get(`parts.${part}.instrument`) ?? {};
  const { title, is_unsaved } = store.status.parts[part];
  const kind = h("input", { value: category, list: "kinds", autocomplete: "off" });
  const text = h("textarea", { rows: 2, placeholder: "How it sounds, or how to play it" });
  let isTyped = false;
  text.value = description ?? "";
  text.addEventListener("input", () => (isTyped = true));
  name.addEventListener("input", () => {
    if (!isTyped && is_unsaved) text.value = isSameName(name.value, title) ? description : "";
  });
  const choices = h(
    "datalist",
    { id: "kinds" },
    kinds().map((value) => h("option", { value })),
  );
  const element = h("div.describing", {}, labelled("Kind", kind), choices, labelled("Description", text));
  return { element, values: () => ({ category: kind.value, description: text.value }) };
}

let isInEntry = false; // a session of the set list plays, in place of the gig's own parts
on("stage", ({ is_own_parts }) => (isInEntry = !is_own_parts));

export async function offerSave() {
  await settled(); // what is unsaved decides whether the instrument or the session is offered
  if (document.querySelector("dialog")) return; // as after a second press during that wait
  const { revision, part: shownPart } = store;
  const { title: shownTitle, is_unsaved } = store.status.parts[shownPart];
  const proposals = new Map([shownPart, null].map((each) => [each, proposal(each)]));
  const name = h("input", { required: true });
  const [bank, describing] = [bankChoice(), describingFields(shownPart, name)];
  const remark = h("p.remark", {}, "The set list’s session that plays is saved with Save entry, in the Stage view.");
  const touched = new Set();
  let part;
  const choosePart = (value) => {
    part = value;
    describing.element.hidden = part === null;
    remark.hidden = part !== null || !isInEntry;
    if (!touched.has(name)) name.value = proposals.get(part).title;
    if (!touched.has(bank.list)) bank.propose(proposals.get(part).bank);
  };
  for (const field of [name, bank.list]) field.addEventListener("input", () => touched.add(field));
  choosePart(!is_unsaved && (store.status.is_unsaved || isOnSession()) ? null : shownPart);
  const subjects = [
    [shownPart, "This instrument"],
    [null, isInEntry ? "The gig: its own parts and the set list" : "The session: all parts, mixer and tuning"],
  ];
  const subject = labelled("What to save", select(subjects, part, choosePart));
  form("Save", [labelled("Name", name), bank.fields, subject, remark, describing.element], "Save", async () => {
    const details = { title: name.value, part, revision, ...bank.choice(), ...(part !== null && describing.values()) };
    let reply = await request("save", details);
    if (reply.is_name_taken) {
      if (!(await mayReplace(details.title, details.bank))) return { error: "Choose another name or bank." };
      reply = await request("save", { ...details, overwrite: true });
    }
    if (reply.is_stale) {
      const what =
        part === null
          ? "The session is no longer the one"
          : `Part ${part + 1} no longer has “${shownTitle}”, the sound`;
      return { error: `${what} that this dialog was opened for, so nothing was saved. Cancel to see what is playing.` };
    }
    if (reply.error) return reply;
    sessionStorage.bank = entryNamed(reply.result)?.own_bank ?? details.bank;
    markPlaying(reply.result);
    notice({ text: `Saved as ${reply.result}` });
    return reply;
  });
}
