/** The drawings of a draft. A click on a location or an edge makes that the purpose. */
import { useState } from "preact/hooks";
import type { Automaton, Purpose } from "../api/documents";
import { AutomatonDiagram } from "../graph/AutomatonDiagram";
import { Legend } from "../graph/Diagram";
import type { WiredNetwork } from "../graph/automaton";
import { pointOf } from "../graph/given";
import { describePurpose } from "../words";
import { edgePurpose, locationPurpose, marksOf } from "./purposes";

/** A file's layout that is wider than this is not legible in half a window. */
const WIDEST_IN_COLUMN = 660;

export function isWide({ automata }: WiredNetwork): boolean {
  return automata.some(({ locations, edges }) => {
    const points = [
      ...locations.map(({ layout }) => layout),
      ...edges.flatMap(({ layout }) => layout?.nails),
    ];
    const xs = points.flatMap((point) => pointOf(point)?.x ?? []).sort((a, b) => a - b);
    return (xs.at(-1) ?? 0) - (xs[0] ?? 0) > WIDEST_IN_COLUMN;
  });
}

interface Props {
  network: WiredNetwork;
  watcher?: Automaton;
  purpose?: Purpose;
  onPick: (purpose: Purpose) => void;
}

export function Automata({ network, watcher, purpose, onPick }: Props) {
  const environment = network.automata.filter(({ name }) => network.environment?.includes(name));
  const system = network.automata.filter((each) => !environment.includes(each));
  const [chosen, setChosen] = useState<string>();
  const shown =
    [...network.automata, watcher].find((each) => each && each.name === chosen) ??
    system[0] ??
    environment[0];
  const tab = (automaton: Automaton) => (
    <button aria-pressed={automaton === shown} onClick={() => setChosen(automaton.name)}>
      {automaton.name}
    </button>
  );
  const picking = (automaton: Automaton) => ({
    marks: marksOf(network, automaton, purpose),
    onPickLocation: (name: string) => onPick(locationPurpose(automaton, name)),
    onPickEdge: (index: number) => onPick(edgePurpose(network, automaton, index)),
  });
  return (
    <>
      <div class="tabs" role="group" aria-label="Automaton">
        {system.map(tab)}
        {environment.length > 0 && <small class="divider">Environment</small>}
        {environment.map(tab)}
        {watcher && <small class="divider" />}
        {watcher && tab(watcher)}
      </div>
      {shown && (
        <AutomatonDiagram
          key={shown.name}
          automaton={shown}
          network={network}
          {...(shown !== watcher && picking(shown))}
        />
      )}
      <Legend edges={["input", "output", "internal"]}>
        <span>▶ initial</span>
        <span class="aim" aria-live="polite">
          {purpose && `Purpose: ${describePurpose(purpose)}`}
        </span>
      </Legend>
    </>
  );
}
