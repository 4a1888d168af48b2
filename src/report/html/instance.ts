import { FAMILIES } from "../../domain/families/built-in.js";
import { gridOfGroups, numberText, type Diagram } from "../../domain/families/diagram.js";
import { jsonText } from "../../formats/json-text.js";
import { FieldError } from "../../input/errors.js";
import { Field } from "../../input/field.js";
import { showName } from "../../laws/naming.js";
import type { InstanceBlock, Text } from "../blocks.js";
import { sketchGraph } from "./draw-graph.js";
import { sketchGrid } from "./draw-grid.js";
import { figure } from "./figure.js";
import { clipped, h, type Content } from "./html.js";
import { columns, folded, table } from "./parts.js";
import { items, optional, sceneOf } from "./scene.js";
import { compose } from "./sketch.js";

const LONGEST_JSON = 6_000;

function outcomesOf(agent: Field): Field[] {
  return optional(agent.get("outcomes"), items) ?? [agent];
}

function weightsOf(holder: Field): [string, Field][] {
  return optional(holder.get("weights"), (weights) => weights.entries()) ?? [];
}

function showWeights(holder: Field): string {
  const all = weightsOf(holder).map(
    ([e, weight]) => `${showName(e)}: ${clipped(numberText(weight), 40)}`,
  );
  return clipped(all.join(", "), 300) || "none";
}

/** A name or a number, as its author wrote it. */
function cell(field: Field): string | undefined {
  return optional(field, (value) => clipped(numberText(value), 80));
}

export function agentRows(instance: Field): Text[][] {
  return items(instance.get("agents")).flatMap((agent, i) =>
    outcomesOf(agent).map((outcome, j) => [
      j === 0 && (cell(agent.get("name")) ?? `${i + 1}`),
      j === 0 && cell(agent.get("count")),
      cell(outcome.get("p")),
      showWeights(outcome),
    ]),
  );
}

export function arrivalRows(witness: Field): Text[][] {
  return items(witness.get("arrivals")).map((arrival) => [
    cell(arrival.get("agent")),
    showWeights(arrival),
    cell(arrival.get("element")) ?? "nothing",
  ]);
}

function builtInDiagram(system: Field): Diagram | undefined {
  try {
    const type = system.get("type").text();
    return FAMILIES.find(({ name }) => name === type)?.diagram?.(system, builtInDiagram);
  } catch (error) {
    // A plug-in's family may have the name of a built-in one, and other fields.
    if (error instanceof FieldError) return undefined;
    throw error;
  }
}

/** An instance, drawn with what its witness points at, beside its agents. */
export function showInstance(block: InstanceBlock): Content {
  const instance = new Field(block.instance);
  const witness = block.witness && new Field(block.witness);
  const system = instance.get("system");
  const type = system.get("type").text();
  const scene = sceneOf(witness, type);
  const panels = scene.blocked ? [...scene.panels, scene.blocked] : scene.panels;
  const focus = new Set(panels.flatMap(({ set, elements }) => [...elements, ...set]));
  const bids = items(instance.get("agents")).flatMap(outcomesOf).flatMap(weightsOf);
  const mentioned = [...focus, ...bids.map(([element]) => element)];
  const noPicture = `This ${type} system has no picture, so these are its elements in play.`;
  const diagram = block.diagram ?? builtInDiagram(system) ?? gridOfGroups(noPicture, [], mentioned);
  const sketch =
    diagram.kind === "graph" ? sketchGraph(diagram, focus) : sketchGrid(diagram, focus);
  const drawing = figure(
    block.name,
    compose(sketch, scene),
    scene.caption,
    clipped(diagram.caption, 300),
    sketch.isPartial && "Only a part of the system is drawn.",
  );
  const json = clipped(jsonText(block.instance), LONGEST_JSON).trimEnd().split("\n");
  const agents = table({
    titles: ["agent", "copies", "probability", "weights"],
    rows: agentRows(instance),
  });
  const arrivals =
    witness && table({ titles: ["arrival", "weights", "gets"], rows: arrivalRows(witness) });
  return [
    columns(drawing, (agents ?? arrivals) && h`<div>${agents}${arrivals}</div>`),
    folded("The instance as JSON", h`<pre>${json.map((line) => h`${line}\n`)}</pre>`),
  ];
}
