export { FAMILIES as READERS } from "./built-in.js";
