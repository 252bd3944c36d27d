// Unsaved work: the offer to restore it.

import { ask, emit, on } from "./store.js";

on("unsaved", ({ text }) => emit("notice", { text, offer: ["Restore", () => ask("restore_unsaved")] }));
