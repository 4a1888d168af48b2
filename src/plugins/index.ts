// All that a plug-in or an algorithm file can import when the checker loads it.
export { defineAlgorithm, definePlugin } from "./api.js";
