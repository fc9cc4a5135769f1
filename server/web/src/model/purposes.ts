/** Purposes for those who write no JSON: from a location, an edge, a predicate or a query. */
import type { Automaton, ModelEdge, Purpose } from "../api/documents";
import { type WiredNetwork, withoutComments } from "../graph/automaton";
import type { Marks } from "../graph/drawing";
import { describePurpose } from "../words";
import { type Draft, isXml } from "./draft";

/** Lists show a purpose by its name, so one that has none is sent with this. */
export function withName(purpose: Purpose): Purpose {
  return { name: describePurpose(purpose), ...purpose };
}

export function withoutMadeUpName({ name, ...purpose }: Purpose): Purpose {
  return name === undefined || name === describePurpose(purpose) ? purpose : { name, ...purpose };
}

export function locationPurpose(automaton: Automaton, location: string) {
  return { reach: `${automaton.name}.${location}` };
}

/** A purpose stands outside the process, and so must say whose clocks and variables it means. */
function guardFromOutside(process: string, { guard = "", select }: ModelEdge, own: string[]) {
  if (select || !withoutComments(guard)) return "";
  const qualified = withoutComments(guard).replace(/(?<![\w.])[A-Za-z_]\w*/g, (name) =>
    own.includes(name) ? `${process}.${name}` : name,
  );
  return ` && (${qualified.replace(/\s+/g, " ")})`;
}

function edgeName(automaton: Automaton, index: number, channel?: string | null): string {
  const { from, to } = automaton.edges[index]!;
  const twins = automaton.edges.filter((edge) => edge.from === from && edge.to === to);
  const which = twins.length > 1 ? `, edge ${index + 1}` : "";
  return `${automaton.name}: ${from} → ${to}${channel ? ` on ${channel}` : ""}${which}`;
}

/** The process of each other edge that may give the same action while this one could be taken. */
function rivalsOf(network: WiredNetwork, owner: Automaton, edge: ModelEdge, channel: string) {
  const sideOf = ({ sync = "" }: ModelEdge) => withoutComments(sync).slice(-1);
  const meets = (other?: string | null) =>
    other === channel || other?.startsWith(`${channel}[`) || channel.startsWith(`${other}[`);
  return network.automata.flatMap((automaton, process) =>
    automaton.edges
      .filter((_, index) => meets(network.wiring?.processes[process]?.edges[index]?.channel))
      .filter((other) => other !== edge && sideOf(other) === sideOf(edge))
      .filter((other) => automaton !== owner || other.from === edge.from)
      .map(() => automaton.name),
  );
}

/**
 * The only edge into a location is taken exactly when that is reached. Of any other, a purpose
 * watches the action while the process is at its start. A step without a name cannot be watched,
 * so the purpose is then its target.
 */
export function edgePurpose(network: WiredNetwork, automaton: Automaton, index: number): Purpose {
  const edge = automaton.edges[index]!;
  const wiring = network.wiring?.processes.find(({ name }) => name === automaton.name);
  const { channel, watchable } = wiring?.edges[index] ?? {};
  const name = edgeName(automaton, index, channel);
  const target = locationPurpose(automaton, edge.to);
  const entries = automaton.edges.filter(({ to }) => to === edge.to);
  if (entries.length === 1 && edge.to !== automaton.initial) return { name, ...target };
  if (!channel || !watchable) return target;
  const rivals = rivalsOf(network, automaton, edge, channel);
  const own =
    rivals.length > 0 ? guardFromOutside(automaton.name, edge, wiring?.declared ?? []) : "";
  const guard = `${automaton.name}.${edge.from}${own}`;
  const others = [...new Set(rivals)].filter((process) => process !== automaton.name);
  return {
    name,
    ...(others.length > 0 && {
      description: `It is also met if ${others.join(" or ")} takes ${channel} at such a moment.`,
    }),
    initial: "Before",
    accept: ["Taken"],
    locations: [{ name: "Before" }, { name: "Taken" }],
    edges: [{ from: "Before", to: "Taken", action: channel, guard }],
  };
}

/** What a purpose was picked from, if that is in this automaton. */
export function marksOf(network: WiredNetwork, automaton: Automaton, purpose?: Purpose): Marks {
  const mark = { tone: "good", title: "The purpose" };
  const wiring = network.wiring?.processes.find(({ name }) => name === automaton.name);
  const edge = automaton.edges.findIndex(
    (_, index) => purpose?.name === edgeName(automaton, index, wiring?.edges[index]?.channel),
  );
  if (edge >= 0) return { edges: new Map([[edge, mark]]) };
  const terms = purpose && "reach" in purpose ? String(purpose.reach).split(/&&|\band\b/) : [];
  const named = automaton.locations.filter(({ name }) =>
    terms.some((term) => term.trim() === locationPurpose(automaton, name).reach),
  );
  return { locations: new Map(named.map(({ name }) => [name, mark])) };
}

function formulasOf({ source, queries = "" }: Draft): string[] {
  const inFile =
    source !== null && isXml(source)
      ? [...source.replace(/<!--[^]*?-->/g, "").matchAll(/<formula>([^]*?)<\/formula>/g)]
      : [];
  const listed = withoutComments(queries).replaceAll("\\\n", " ").split("\n");
  return [...inFile.map(([, formula = ""]) => withoutComments(unescapeXml(formula))), ...listed];
}

function unescapeXml(text: string): string {
  const named: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
  return text.replace(
    /<!\[CDATA\[([^]*?)\]\]>|&(lt|gt|amp|quot|apos);|&#(x[\da-f]{1,4}|\d{1,4});/gi,
    (whole, plain?: string, name?: string, code?: string) =>
      plain ?? (name ? (named[name] ?? whole) : String.fromCodePoint(Number(`0${code}`))),
  );
}

/** The predicates of the E<> queries, which ask whether a state can be reached. */
export function queriesOf(draft: Draft): string[] {
  const predicates = formulasOf(draft).flatMap(
    (formula) => /^\s*E\s*<>\s*(\S.*)/s.exec(formula)?.[1]?.replace(/\s+/g, " ").trim() ?? [],
  );
  return [...new Set(predicates)];
}
