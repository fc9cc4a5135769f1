/** Marks on the drawings of a network, from the numbers by which the API names edges and locations. */
import type { Judgement, Network, Snapshot } from "../api/documents";
import type { Mark, Marks } from "../graph/drawing";

/** By the name of the process. */
export type NetworkMarks = Map<string, Required<Marks>>;

/** An edge by its index in its process, or a location by its name. */
export interface Site {
  process: string;
  part: number | string;
}

/** In the order of the API's numbers. */
export function sitesOf({ automata }: Network, kind: "edges" | "locations"): Site[] {
  return automata.flatMap(({ name: process, edges, locations }): Site[] =>
    kind === "edges"
      ? edges.map((_, part) => ({ process, part }))
      : locations.map(({ name: part }) => ({ process, part })),
  );
}

export function isSameSite(one: Site, other?: Site): boolean {
  return one.process === other?.process && one.part === other.part;
}

/** Of two marks on one site, the later wins. */
export function gatherMarks(marked: [Site | undefined, Mark][]): NetworkMarks {
  const marks: NetworkMarks = new Map();
  for (const [site, mark] of marked) {
    if (!site) continue;
    const own: Required<Marks> = marks.get(site.process) ?? {
      locations: new Map(),
      edges: new Map(),
    };
    marks.set(site.process, own);
    if (typeof site.part === "number") own.edges.set(site.part, mark);
    else own.locations.set(site.part, mark);
  }
  return marks;
}

const LIT = { tone: "busy lit", title: "The process may be here" };
const TAKEN = { tone: "taken", title: "The last step may have taken this edge" };
const DEADLINE = { tone: "bad lit", badge: "✕", title: "Its deadline was missed" };
const GUARD = { tone: "bad", badge: "✕", title: "The output missed the guard of this edge" };

export function snapshotMarks(
  network: Network,
  snapshot: Snapshot,
  missed?: Judgement["missed"],
): NetworkMarks {
  const edges = sitesOf(network, "edges");
  const all = (sites: (Site | undefined)[], mark: Mark) =>
    sites.map((site): [Site | undefined, Mark] => [site, mark]);
  const lit = Object.entries(snapshot.locations).flatMap(([process, names]) =>
    names.map((part) => ({ process, part })),
  );
  const taken = snapshot.edges.map((number) => edges[number]);
  const late = Object.entries(missed?.deadlines ?? {}).map(([process, part]) => ({
    process,
    part,
  }));
  const refused = missed?.edges.map((number) => edges[number]) ?? [];
  return gatherMarks([
    ...all(lit, LIT),
    ...all(taken, TAKEN),
    ...all(late, DEADLINE),
    ...all(refused, GUARD),
  ]);
}
