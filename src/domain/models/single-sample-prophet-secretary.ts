import { defineModel, oneSample, randomOrder } from "./model.js";

/** Agents arrive in a random order, and the algorithm has one sample of each. */
export const singleSampleProphetSecretary = defineModel({
  name: "single-sample-prophet-secretary",
  arrange: randomOrder,
  reveal: oneSample,
});
