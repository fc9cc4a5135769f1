/** An automaton of a model as a graph, and its drawing. */
import type { Automaton, EdgeWiring, ModelEdge, Network, Wiring } from "../api/documents";
import { MOST_EDGES, MOST_NODES, drawAutomatically } from "./automatic";
import {
  type Drawing,
  type Graph,
  type Label,
  LONGEST_LABEL,
  labelsOf,
  neighbourhood,
} from "./drawing";
import { drawAsGiven, hasLayout } from "./given";

/** A specification in its instantiated form, with what the server says that its labels mean. */
export type WiredNetwork = Network & { wiring?: Wiring | null };

/** A layout that is given costs little, so this many times more of it can be drawn. */
const GIVEN_LAYOUT_FACTOR = 20;
const SIGNS = { input: "?", output: "!", internal: "" };
const LINE_LENGTH = 24;
const MOST_LINES = 4;

export function withoutComments(code: string): string {
  return code.replace(/\/\/.*|\/\*[^]*?\*\//g, " ").trim();
}

/** Breaks a long label after its commas and conjunctions. */
function wrap({ role, text }: Label): Label[] {
  const lines: string[] = [];
  for (const part of text.split(/(?<=,|&&|\|\||\band\b|\bor\b)/)) {
    const last = lines.at(-1);
    const fits = last !== undefined && (last + part).length <= LINE_LENGTH;
    if (fits || lines.length === MOST_LINES) lines[lines.length - 1] += part;
    else lines.push(part.trimStart());
  }
  const isCut = lines.some((line) => line.length > LONGEST_LABEL);
  return lines.map((line) => ({ role, text: line, whole: isCut ? text : undefined }));
}

function linesOf(texts: Record<string, string | undefined>): Label[] {
  const code = Object.entries(texts).map(([role, text = ""]) => [role, withoutComments(text)]);
  return labelsOf(Object.fromEntries(code) as Record<string, string>).flatMap(wrap);
}

/** A purpose has no wiring: its edges name their actions. */
function kindByName(action: string, network: Network): EdgeWiring["kind"] {
  const stem = (name: string) => name.replace(/[[(].*/s, "");
  const matches = (other: string) =>
    [stem(action), action].includes(other) || stem(other) === action;
  if (network.inputs?.some(matches)) return "input";
  return network.outputs?.some(matches) ? "output" : "internal";
}

/** Names the channel that a parameter stands for. An index that is computed stays as written. */
function syncOf({ sync = "", action }: ModelEdge, channel?: string | null): string {
  const written = withoutComments(sync);
  if (!channel || action) return written;
  const index = channel.includes("[") ? "" : (/\[.*\]/s.exec(written)?.[0] ?? "");
  return `${channel}${index}${written.slice(-1)}`;
}

function graphOf(automaton: Automaton & { accept?: string[] }, network: WiredNetwork): Graph {
  const wiring = network.wiring?.processes.find(({ name }) => name === automaton.name);
  return {
    nodes: automaton.locations.map(({ name, invariant, kind, layout }) => ({
      id: name,
      layout,
      labels: [...labelsOf({ name }), ...linesOf({ invariant, kind })],
      initial: name === automaton.initial,
      accepting: automaton.accept?.includes(name) ?? false,
    })),
    edges: automaton.edges.map((edge, index) => {
      const { from, to, action, select, guard, update, layout } = edge;
      const wired = wiring?.edges[index];
      const sync = syncOf(edge, wired?.channel);
      const kind = wired?.kind ?? kindByName(action ?? sync.slice(0, -1), network);
      const labels = linesOf({
        select,
        action: action && action + SIGNS[kind],
        sync,
        guard,
        update,
      });
      const written = withoutComments(edge.sync ?? "");
      for (const label of labels)
        if (label.role === "sync" && sync !== written.replace(/\s/g, ""))
          label.whole = `${sync} is ${written} in the template`;
      return { index, from, to, kind, layout, labels };
    }),
  };
}

/** Of a large automaton, the part around `centre`. */
export function drawAutomaton(
  automaton: Automaton,
  network: WiredNetwork,
  centre: string,
): Drawing {
  const whole = graphOf(automaton, network);
  const factor = hasLayout(whole) ? GIVEN_LAYOUT_FACTOR : 1;
  const graph = neighbourhood(whole, centre, MOST_NODES * factor, MOST_EDGES * factor);
  return hasLayout(whole) ? drawAsGiven(graph) : drawAutomatically(graph);
}
