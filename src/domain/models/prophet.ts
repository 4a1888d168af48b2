import { defineModel, listedOrder, theDistributions } from "./model.js";

/** Agents with known distributions arrive as they are listed. */
export const prophet = defineModel({
  name: "prophet",
  arrange: listedOrder,
  reveal: theDistributions,
});
