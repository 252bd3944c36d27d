// With no audio device at the synthesizer, its sound arrives over the socket and is played here.

import { emit, on, tell } from "./store.js";

let context;
let node;
let sampleRate;

export const isListening = () => Boolean(node);

/** Browsers allow sound only after a click or a key. */
export async function listen() {
  if (!sampleRate || context) return;
  const own = (context = new AudioContext({ sampleRate, latencyHint: "interactive" }));
  await own.audioWorklet.addModule("speaker-worklet.js");
  if (own !== context) return;
  node = new AudioWorkletNode(own, "speaker", { numberOfInputs: 0, outputChannelCount: [2] });
  node.connect(own.destination);
  tell("listen");
  emit("values");
}

on("hello", ({ stream_rate }) => {
  context?.close();
  [context, node, sampleRate] = [null, null, stream_rate];
  if (navigator.userActivation?.hasBeenActive) listen();
});
on("audio", (samples) => node?.port.postMessage(samples, [samples]));
for (const type of ["pointerdown", "pointerup", "keydown"]) {
  addEventListener(type, () => (context ? context.resume() : listen()), true);
}
