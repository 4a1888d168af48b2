import { defineModel, listedOrder, oneSample } from "./model.js";

/** Agents arrive as they are listed, and the algorithm has one sample of each. */
export const singleSampleProphet = defineModel({
  name: "single-sample-prophet",
  arrange: listedOrder,
  reveal: oneSample,
});
