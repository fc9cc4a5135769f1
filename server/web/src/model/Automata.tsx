import { useMemo, useState } from "preact/hooks";
import type { Automaton, ModelEdge, Network } from "../api/documents";
import { Diagram, Legend } from "../graph/Diagram";
import { MOST_EDGES, MOST_NODES, drawAutomatically } from "../graph/automatic";
import { type EdgeKind, type Graph, labelsOf, neighbourhood } from "../graph/drawing";
import { drawAsGiven, hasLayout } from "../graph/given";
import { count } from "../words";

/** A layout that is given costs little, so this many times more of it can be drawn. */
const GIVEN_LAYOUT_FACTOR = 20;
const MARKS = { input: "?", output: "!", internal: "" };

/** An index that is computed may stand for any element of its array. */
function kindOf(edge: ModelEdge, network: Network): EdgeKind {
  const name = edge.action || (edge.sync ?? "").replace(/[\s?!]/g, "");
  const stem = (text: string) => text.replace(/[[(].*/s, "");
  const matches = (other: string) =>
    other === name ||
    (stem(other) === stem(name) && (other === stem(other) || !/\[\d+\]$/.test(name)));
  return network.inputs?.some(matches)
    ? "input"
    : network.outputs?.some(matches)
      ? "output"
      : "internal";
}

function graphOf(automaton: Automaton & { accept?: string[] }, network: Network): Graph {
  return {
    nodes: automaton.locations.map(({ name, invariant, kind, layout }) => ({
      id: name,
      layout,
      labels: labelsOf({ name, invariant, kind }),
      initial: name === automaton.initial,
      accepting: automaton.accept?.includes(name) ?? false,
    })),
    edges: automaton.edges.map((edge) => {
      const { from, to, action, select, sync, guard, update, layout } = edge;
      const kind = kindOf(edge, network);
      return {
        from,
        to,
        kind,
        layout,
        labels: labelsOf({ select, action: action && action + MARKS[kind], sync, guard, update }),
      };
    }),
  };
}

function AutomatonDiagram({ automaton, network }: { automaton: Automaton; network: Network }) {
  const drawing = useMemo(() => {
    const whole = graphOf(automaton, network);
    const factor = hasLayout(whole) ? GIVEN_LAYOUT_FACTOR : 1;
    const graph = neighbourhood(whole, automaton.initial, MOST_NODES * factor, MOST_EDGES * factor);
    return hasLayout(whole) ? drawAsGiven(graph) : drawAutomatically(graph);
  }, [automaton, network]);
  const partial =
    drawing.nodes.length < automaton.locations.length ||
    drawing.edges.length < automaton.edges.length;
  return (
    <>
      <Diagram drawing={drawing} label={`Drawing of ${automaton.name}`} height={440} />
      {partial && (
        <p class="note">
          Showing the {count(drawing.nodes.length, "location")} and{" "}
          {count(drawing.edges.length, "edge")} nearest to the start, of{" "}
          {automaton.locations.length} and {automaton.edges.length}.
        </p>
      )}
    </>
  );
}

export function Automata({ network, purpose }: { network: Network; purpose?: Automaton }) {
  const automata = purpose
    ? [...network.automata, { ...purpose, name: "the purpose" }]
    : network.automata;
  const isEnvironment = (automaton: Automaton) =>
    network.environment?.includes(automaton.name ?? "");
  const [chosen, setChosen] = useState<string>();
  const shown =
    automata.find((each) => each.name === chosen) ??
    automata.find((each) => !isEnvironment(each)) ??
    automata[0];
  return (
    <>
      <div class="tabs" role="group" aria-label="Automaton">
        {automata.map((each) => (
          <button aria-pressed={each === shown} onClick={() => setChosen(each.name)}>
            {each.name}
            {isEnvironment(each) && <small> environment</small>}
          </button>
        ))}
      </div>
      {shown && <AutomatonDiagram key={shown.name} automaton={shown} network={network} />}
      <Legend edges={["input", "output", "internal"]}>
        <span>▶ initial</span>
      </Legend>
    </>
  );
}
