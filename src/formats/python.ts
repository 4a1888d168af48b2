/** An edge as Python prints it, with that syntax taken off. */
interface PythonEdge {
  /** The fields, still joined as they were. */
  readonly text: string;
  /** NetworkX's dictionary of the edge's attributes. */
  readonly attributes?: ReadonlyMap<string, string>;
  readonly isTuple: boolean;
}

const WRAPPED = /\b(?:np|numpy)\.\w+\(([^()]*)\)|\bDecimal\('([^'()]*)'\)/g;
const FRACTION = /\bFraction\((-?\d+), (\d+)\)/g;
const TOKEN = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[,:()[\]{}]/g;

/** Reads `u v {'weight': 3}` and `(u, v, 3)`. Any other line comes back as it is. */
export function pythonEdge(line: string): PythonEdge {
  const plain = line.trim().replace(WRAPPED, "$1$2").replace(FRACTION, "$1/$2");
  const inner = /^\((.*)\),?$/.exec(plain)?.[1];
  // "(0, 0) (0, 1)" is two vertices of a grid, and not one tuple.
  const isTuple = inner !== undefined && (splitOutside(inner, ",")?.length ?? 0) > 1;
  const fields = isTuple ? inner : plain;
  const start = /[\s,;]"?\{(?:['"]|\})/.exec(fields)?.index;
  const body =
    start === undefined ? undefined : /^"?\{(.*)\}"?$/.exec(fields.slice(start + 1))?.[1];
  const attributes = body === undefined ? undefined : attributesIn(body);
  const text = attributes ? fields.slice(0, start).replace(/,$/, "") : fields;
  return { text: isTuple || attributes ? text : line, attributes, isTuple };
}

function attributesIn(body: string): Map<string, string> | undefined {
  const items = splitOutside(body, ",")?.filter(Boolean);
  const pairs = items?.map((item) => splitOutside(item, ":") ?? []);
  if (!pairs?.every(({ length }) => length === 2)) return undefined;
  return new Map(pairs.map(([key, value]) => [unquote(key!), unquote(value!)]));
}

export function tupleFields(text: string): string[] {
  return (splitOutside(text, ",") ?? [text]).map(unquote);
}

function unquote(text: string): string {
  return text.replace(/^'(.*)'$|^"(.*)"$/, "$1$2");
}

/** Splits at each mark outside quotes and brackets. Undefined where the brackets do not pair up. */
function splitOutside(text: string, mark: string): string[] | undefined {
  const parts: string[] = [];
  let start = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ("([{".includes(token)) depth++;
    else if (")]}".includes(token)) depth--;
    if (depth < 0) return undefined;
    if (token !== mark || depth > 0) continue;
    parts.push(text.slice(start, index).trim());
    start = index + 1;
  }
  return depth === 0 ? [...parts, text.slice(start).trim()] : undefined;
}
