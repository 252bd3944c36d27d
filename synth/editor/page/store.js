// The connection, and the page's copy of the session. The server's messages are described in protocol.py.

const RETRY_MS = 700;

export const store = {
  schema: null,
  session: null, // with every part's instrument in place
  status: null,
  presets: { entries: [], banks: [], favourites: [], files: {} },
  part: Number(sessionStorage.part ?? 0),
};

const listeners = new Map();
const replies = new Map();
const underWay = new Set(); // the promises of changes that are not yet answered
const unconfirmed = new Map(); // numbers that are on their way, shown in place of the server's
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
  if (isConnected()) socket.send(JSON.stringify({ command, ...details }));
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
    if (typeof value === "number") unconfirmed.set(path, { value, mine });
  }
  emit("values");
  const answer = ask("set", { changes, gesture });
  underWay.add(answer);
  const reply = await answer;
  underWay.delete(answer);
  for (const path in changes) if (unconfirmed.get(path)?.mine === mine) unconfirmed.delete(path);
  emit(reply.error ? "shape" : "values");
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

function patch({ changes }) {
  let isReshaped = false;
  for (const [steps, value] of changes) {
    const parent = steps.slice(0, -1).reduce((inner, step) => inner[step], store.session);
    const old = parent[steps.at(-1)];
    isReshaped ||= !(isNumeric(old) && isNumeric(value)) || (old.length === 0) !== (value.length === 0);
    parent[steps.at(-1)] = value;
  }
  emit(isReshaped ? "shape" : "values");
}

on("hello", ({ schema, session, status }) => Object.assign(store, { schema, session, status }));
on("patch", patch);
on("status", ({ status }) => (store.status = status));
on("presets", (presets) => {
  const hasOtherFiles = JSON.stringify(presets.files) !== JSON.stringify(store.presets.files);
  store.presets = presets;
  if (hasOtherFiles) emit("shape");
});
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
    emit(message.type, message);
  };
  socket.onclose = () => {
    for (const resolve of replies.values()) resolve({ error: "The connection was lost before that was confirmed." });
    replies.clear();
    emit("closed");
    setTimeout(connect, RETRY_MS);
  };
}
