import { defineModel, listedOrder, theDistributions } from "./model.js";

/** Each arrival is a fresh draw from one known distribution. */
export const iid = defineModel({
  name: "iid",
  isIid: true,
  arrange: listedOrder,
  reveal: theDistributions,
});
