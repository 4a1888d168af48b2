import { defineModel, randomOrder, theDistributions } from "./model.js";

/** Agents with known distributions arrive in a random order. */
export const prophetSecretary = defineModel({
  name: "prophet-secretary",
  arrange: randomOrder,
  reveal: theDistributions,
});
