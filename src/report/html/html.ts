import { plain } from "../table.js";

/** Text for XML or HTML. What XML 1.0 cannot hold at all is written out as an escape. */
export function markup(text: string): string {
  return plain(text)
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16)}`)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Markup that is safe to emit. Whatever else goes into a page is escaped. */
export class Html {
  constructor(readonly text: string) {}
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === undefined || content === false) return "";
  return typeof content === "object" ? content.map(render).join("") : markup(String(content));
}

/** Not named `html`, since Prettier would then put white space into the templates. */
export function h(literals: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(literals.map((literal, i) => literal + render(values[i])).join(""));
}

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** An element with a closing tag, so that it is valid as HTML and as XML. */
export function tag(name: string, attributes: Attributes, ...children: Content[]): Html {
  const written = Object.entries(attributes).map(
    ([key, value]) =>
      value !== undefined &&
      h` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : value}"`,
  );
  return h`<${name}${written}>${children}</${name}>`;
}

export function clipped(text: string, most: number): string {
  if (text.length <= most) return text;
  return `${text.slice(0, most - 1).replace(/\p{Cs}$/u, "")}…`;
}

/** Keeps the end, where paths differ. */
export function clippedAtStart(text: string, most: number): string {
  return text.length > most ? `…${text.slice(1 - most)}` : text;
}
