// The connection, and the page's copy of the session. The server's messages are described in protocol.py.

const RETRY_MS = 700;
const HOLD_MS = 30;
const BY_PATH = ["patch", "inactive", "pictures"]; // the messages that only fit the arrangement that they were sent for

export const store = {
  schema: null,
  session: null, // with every part's instrument in place
  revision: null, // of `session`; each command is sent with it, and the server reads its paths by it
  status: null,
  presets: { entries: [], banks: [], favourites: [], files: {} },
  part: Number(sessionStorage.part ?? 0),
};

const listeners = new Map();
const replies = new Map();
const underWay = new Set(); // the promises of changes that are not yet answered
const unconfirmed = new Map(); // numbers and switches that are on their way, shown in place of the server's
const held = []; // what must wait, with all that follows it, until nothing that was drawn is in use
const holders = [() => document.querySelector("dialog:modal")];
let hasRemoved = false; // since the last single click
let socket;
let lastId = 0;

export const on = (type, listener) => listeners.set(type, [...(listeners.get(type) ?? []), listener]);
export const emit = (type, detail) => listeners.get(type)?.forEach((listener) => listener(detail));
const isConnected = () => socket?.readyState === WebSocket.OPEN;

export function get(path) {
  if (unconfirmed.has(path)) return unconfirmed.get(path).value;
  return path.split(".").reduce((value, step) => value?.[step], store.session);
}

export const instrumentPath = () => `parts.${store.part}.instrument`;

/** The chosen part's MIDI channel, counted from 0. */
export const partChannel = () => (get(`parts.${store.part}.channel`) ?? store.part + 1) - 1;

export function choosePart(part) {
  sessionStorage.part = store.part = part;
  emit("part");
  emit("shape");
}

/** Sends a command that needs no answer. */
export function tell(command, details = {}) {
  hasRemoved ||= ["remove_item", "forget"].includes(command) || Object.values(details.changes ?? {}).includes(null);
  if (isConnected()) socket.send(JSON.stringify({ command, revision: store.revision, ...details }));
}

/** Resolves to {result} or {error}. */
export function request(command, details = {}) {
  if (!isConnected()) return Promise.resolve({ error: "The synthesizer is not connected." });
  tell(command, { id: ++lastId, ...details });
  return new Promise((resolve) => replies.set(lastId, resolve));
}

/** As `request`, and shows the error. */
export async function ask(command, details) {
  const reply = await request(command, details);
  if (reply.error) emit("notice", { text: reply.error, is_error: true });
  return reply;
}

/** Changes that share a gesture are undone together. */
export const newGesture = () => crypto.randomUUID();

export async function change(changes, gesture = null) {
  const mine = {};
  for (const [path, value] of Object.entries(changes)) {
    if (["number", "boolean"].includes(typeof value)) unconfirmed.set(path, { value, mine });
  }
  emit("changing", changes);
  emit("values");
  const answer = ask("set", { changes, gesture });
  underWay.add(answer);
  const reply = await answer;
  underWay.delete(answer);
  inTurn(() => {
    for (const path in changes) if (unconfirmed.get(path)?.mine === mine) unconfirmed.delete(path);
    emit(reply.error ? "shape" : "values");
  });
  return reply;
}

export const set = (path, value, gesture) => change({ [path]: value }, gesture);

/** Enters what is being typed. Resolves once every change is answered, so that the status is up to date. */
export async function settled() {
  const field = document.activeElement;
  if (field?.matches("input")) {
    field.blur();
    field.focus();
  }
  await Promise.all(underWay);
}

const isNumeric = (value) => typeof value === "number" || (Array.isArray(value) && value.every(isNumeric));

/** While `isInUse()`, the session keeps its arrangement, so that each control goes on meaning what it was drawn for. */
export const holdWhile = (isInUse) => holders.push(isInUse);

/** Runs an action once the session has all the changes that have arrived so far. */
export function inTurn(action) {
  if (held.length) held.push(action);
  else action();
}

function catchUp() {
  if (holders.some((isInUse) => isInUse())) return setTimeout(catchUp, HOLD_MS);
  unconfirmed.clear();
  for (const action of held.splice(0)) action();
  emit("shape");
  emit("rearranged");
}

/** For a change after which a path may mean something else. */
function whenFree(action) {
  if (held.push(action) === 1) catchUp();
}

const displaces = ({ moves }) => Object.values(moves).some((places) => places.some((place, old) => place !== old));

function patch({ changes, revision, moves }) {
  let isReshaped = false;
  for (const [steps, value] of changes) {
    const parent = steps.slice(0, -1).reduce((inner, step) => inner[step], store.session);
    const old = parent[steps.at(-1)];
    isReshaped ||= !(isNumeric(old) && isNumeric(value)) || (old.length === 0) !== (value.length === 0);
    parent[steps.at(-1)] = value;
  }
  store.revision = revision;
  emit("moves", moves);
  emit(isReshaped ? "shape" : "values");
}

// Once a click has removed something, the second of a double click would hit whatever has taken its place.
addEventListener(
  "click",
  (event) => {
    if (event.detail <= 1) hasRemoved = false;
    else if (hasRemoved) event.stopPropagation();
  },
  { capture: true },
);

on("hello", ({ schema, session, revision, status }) => {
  Object.assign(store, { schema, status });
  const take = () => Object.assign(store, { session, revision });
  if (store.session) whenFree(take);
  else take();
});
on("patch", patch);
on("status", ({ status }) => (store.status = status));
on("reply", (reply) => {
  replies.get(reply.id)?.(reply);
  replies.delete(reply.id);
});

export function connect() {
  socket = new WebSocket(new URL("socket", location.href.replace(/^http/, "ws")));
  socket.binaryType = "arraybuffer";
  socket.onmessage = ({ data }) => {
    if (typeof data !== "string") return emit("audio", data);
    const message = JSON.parse(data);
    const deliver = () => emit(message.type, message);
    if (message.type === "patch" && displaces(message)) whenFree(deliver);
    else if (BY_PATH.includes(message.type)) inTurn(deliver);
    else deliver();
  };
  socket.onclose = () => {
    for (const resolve of replies.values()) resolve({ error: "The connection was lost before that was confirmed." });
    replies.clear();
    emit("closed");
    setTimeout(connect, RETRY_MS);
  };
}
