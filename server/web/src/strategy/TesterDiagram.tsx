import { useMemo } from "preact/hooks";
import { get, v1 } from "../api/client";
import type { Strategy, Tester, TesterEdge, TesterLocation } from "../api/documents";
import { Diagram, Legend } from "../graph/Diagram";
import { drawAutomatically } from "../graph/automatic";
import { type GraphEdge, type GraphNode, labelsOf, neighbourhood } from "../graph/drawing";
import { type Loading, useLoad } from "../ui/hooks";
import { LAST_RANK_COLOUR, rankClass } from "../ui/parts";
import { count, formatRank } from "../words";

/** More than this is no longer legible in half a window. */
const SHOWN_LOCATIONS = 12;
const SHOWN_EDGES = 36;
const NAME_LINES = 3;

/** The whole tester if it is small, and otherwise the locations around one, or around the start. */
export function useTester({ id, statistics }: Strategy, centre?: string): Loading<Tester> {
  const isSmall = statistics.tester.locations <= SHOWN_LOCATIONS;
  return useLoad(
    async (signal) => {
      if (isSmall) return get<Tester>(v1`strategies/${id}/tester`, signal);
      const around =
        centre ?? (await get<Tester>(v1`strategies/${id}/tester?limit=1`, signal)).initial;
      return get<Tester>(
        v1`strategies/${id}/tester?around=${around}&radius=3&limit=${SHOWN_LOCATIONS}`,
        signal,
      );
    },
    [id, isSmall || centre],
  );
}

/** A long name is cut down to the parts in which it differs from the name in the centre. */
function nameLines(name: string, centre: string): string[] {
  const parts = name.split(", ");
  if (parts.length <= NAME_LINES) return parts;
  const shared = new Set(name === centre ? [] : centre.split(", "));
  const telling = parts.filter((part) => !shared.has(part)).slice(0, NAME_LINES);
  return [...telling.slice(0, -1), `${telling.at(-1) ?? ""} …`];
}

function nodeOf(location: TesterLocation, initial: string, centre: string): GraphNode {
  const { id, name, least_rank: least, greatest_rank: greatest, accepting } = location;
  const ranks = [...new Set([least, greatest].flatMap((rank) => (rank ? formatRank(rank) : [])))];
  const labels = [
    ...nameLines(name, centre).map((text) => ({ role: "name", text })),
    { role: "rank", text: `#${id} · ${ranks.join("–") || "no rank"}` },
  ];
  return {
    id,
    labels,
    initial: id === initial,
    accepting: accepting.zones.length > 0,
    tone: rankClass(least),
  };
}

function edgeOf({
  from,
  to,
  kind,
  action,
  guard,
  update,
  restart,
  loses_control: losesControl,
}: TesterEdge): GraphEdge {
  const style = kind === "delay" ? "internal" : kind;
  const name = `${losesControl ? "◆ " : ""}${action ?? ""}${{ input: "?", output: "!", internal: "" }[style]}`;
  return {
    from,
    to,
    kind: style,
    losesControl,
    labels: labelsOf({
      action: name,
      guard: guard.text !== "true" && guard.text,
      update: !restart && update,
    }),
  };
}

export function TesterDiagram({
  tester,
  selected,
  onSelect,
}: {
  tester: Tester;
  selected?: string;
  onSelect?: (id: string) => void;
}) {
  const isCrowded = tester.edges.filter((edge) => edge.to !== "fail").length > SHOWN_EDGES;
  const { drawing, omitted } = useMemo(() => {
    const centre = tester.locations.find(({ id }) => id === selected) ?? tester.locations[0];
    const nodes = tester.locations
      .filter(({ id }) => id !== "fail")
      .map((each) => nodeOf(each, tester.initial, centre?.name ?? ""));
    const edges = tester.edges.filter(({ to }) => to !== "fail").map(edgeOf);

    const graph = neighbourhood({ nodes, edges }, centre?.id ?? "", SHOWN_LOCATIONS, SHOWN_EDGES);
    return {
      drawing: drawAutomatically(graph),
      omitted: graph.edges.length < edges.length || graph.nodes.length < tester.total.locations,
    };
  }, [tester, isCrowded && selected]);
  const ranks = Array.from({ length: LAST_RANK_COLOUR + 1 }, (_, losses) => (
    <span class={`badge ${rankClass({ losses, steps: 0 })}`}>
      {losses}
      {losses === LAST_RANK_COLOUR && "+"}
    </span>
  ));
  return (
    <>
      <Diagram
        drawing={drawing}
        label="Drawing of the tester"
        height={440}
        selected={selected}
        onSelect={onSelect}
      />
      {omitted && (
        <p class="note">
          Showing a neighbourhood: {drawing.nodes.length} of{" "}
          {count(tester.total.locations, "location")}, with {count(drawing.edges.length, "edge")}.
          {onSelect && " Choose a location to move on."}
        </p>
      )}
      <Legend edges={["input", "output", "loses"]}>
        <span>Cooperation needed {ranks}</span>
      </Legend>
    </>
  );
}
