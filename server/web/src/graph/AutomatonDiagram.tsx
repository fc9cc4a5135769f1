import { useMemo, useRef } from "preact/hooks";
import type { Automaton } from "../api/documents";
import { count } from "../words";
import { Diagram } from "./Diagram";
import { type WiredNetwork, drawAutomaton } from "./automaton";
import type { Drawing, Marks } from "./drawing";

interface Props {
  automaton: Automaton;
  network: WiredNetwork;
  height?: number;
  marks?: Marks;
  /** A location to keep in sight. */
  focus?: string;
  onPickLocation?: (name: string) => void;
  onPickEdge?: (index: number) => void;
}

/** It is laid out again only if the focus leaves the part that is shown. */
function useDrawing({ automaton, network, focus }: Props) {
  const last = useRef<{ centre?: string; drawing?: Drawing }>({}).current;
  const exists = (name?: string) => automaton.locations.some((each) => each.name === name);
  if (exists(focus) && !last.drawing?.nodes.some(({ node }) => node.id === focus))
    last.centre = focus;
  const centre = exists(last.centre) ? last.centre! : automaton.initial;
  last.drawing = useMemo(
    () => drawAutomaton(automaton, network, centre),
    [automaton, network, centre],
  );
  return { centre, drawing: last.drawing };
}

export function AutomatonDiagram(props: Props) {
  const { automaton, height = 440, marks, focus, onPickLocation, onPickEdge } = props;
  const { drawing, centre } = useDrawing(props);
  const { locations, edges } = automaton;
  return (
    <>
      <Diagram
        drawing={drawing}
        label={`Drawing of ${automaton.name}`}
        height={height}
        marks={marks}
        focus={focus}
        onSelect={onPickLocation}
        onPickEdge={onPickEdge}
      />
      {(drawing.nodes.length < locations.length || drawing.edges.length < edges.length) && (
        <p class="note">
          Showing the {count(drawing.nodes.length, "location")} and{" "}
          {count(drawing.edges.length, "edge")} nearest to {centre}, of {locations.length} and{" "}
          {edges.length}.
        </p>
      )}
    </>
  );
}
