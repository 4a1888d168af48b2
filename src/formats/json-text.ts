import { isObject } from "../input/field.js";

const LINE = 96;

/** JSON that a person can read: whatever fits on a line stays on one. */
export function jsonText(value: unknown): string {
  return `${layOut(JSON.parse(JSON.stringify(value)), "", 0)}\n`;
}

function layOut(value: unknown, indent: string, used: number): string {
  const isList = Array.isArray(value);
  if (!isList && !isObject(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  const parts = Object.entries(value).map(([key, item]) => {
    const label = isList ? "" : `${JSON.stringify(key)}: `;
    return label + layOut(item, inner, label.length);
  });
  const [open, close] = isList ? "[]" : "{}";
  const pad = isList || parts.length === 0 ? "" : " ";
  const flat = `${open}${pad}${parts.join(", ")}${pad}${close}`;
  if (parts.length === 0 || (indent.length + used + flat.length <= LINE && !flat.includes("\n")))
    return flat;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}
