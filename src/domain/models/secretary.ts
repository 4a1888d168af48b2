import { defineModel, nothing, randomOrder } from "./model.js";

/** Agents of unknown weights arrive in a random order. */
export const secretary = defineModel({
  name: "secretary",
  isBlind: true,
  arrange: randomOrder,
  reveal: nothing,
});
