import { useState } from "preact/hooks";
import type { Automaton, Network } from "../api/documents";
import { AutomatonDiagram } from "../graph/AutomatonDiagram";
import { Legend } from "../graph/Diagram";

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
