/** All the processes of a network side by side, the system before its environment. */
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Automaton } from "../api/documents";
import { AutomatonDiagram } from "../graph/AutomatonDiagram";
import { type WiredNetwork, drawAutomaton } from "../graph/automaton";
import { type Marks, frameOf } from "../graph/drawing";
import type { NetworkMarks, Site } from "./marks";

/** Any further process is drawn once it is opened, or something is wrong in it. */
const DRAWN_AT_FIRST = 12;
const PANE_HEIGHT = 240;
/** Of a drawing's own width, what it asks for in a row. */
const WANTED_SCALE = 0.78;

interface Props {
  network: WiredNetwork;
  marks: NetworkMarks;
  /** What stands beside the name of a process. */
  summarize?: (process: string) => ComponentChildren;
  /** Whether a process is worth drawing unasked. */
  isOfInterest?: (process: string) => boolean;
  onPickEdge?: (site: Site) => void;
  onPickLocation?: (site: Site) => void;
}

function hasTone(marks: Marks | undefined, tone: string): boolean {
  return [...(marks?.locations?.values() ?? []), ...(marks?.edges?.values() ?? [])].some((mark) =>
    mark.tone.includes(tone),
  );
}

function litLocation(marks?: Marks): string | undefined {
  return [...(marks?.locations ?? [])].findLast(([, { tone }]) => tone.includes("lit"))?.[0];
}

function Process(props: Props & { automaton: Automaton; startsOpen: boolean }) {
  const { network, automaton, onPickEdge, onPickLocation } = props;
  const process = automaton.name;
  const marks = props.marks.get(process);
  const [isChosen, setChosen] = useState<boolean>();
  const isOpen = isChosen ?? (props.startsOpen || hasTone(marks, "bad"));
  const width = useMemo(
    () => (isOpen ? frameOf(drawAutomaton(automaton, network, automaton.initial)).width : 0),
    [automaton, network, isOpen],
  );
  return (
    <section
      class="process"
      aria-label={process}
      style={{ "--width": `${width * WANTED_SCALE}px` }}
    >
      <h3>
        <button aria-expanded={isOpen} onClick={() => setChosen(!isOpen)}>
          {process}
        </button>
        {network.environment?.includes(process) && <small>environment</small>}
        {props.summarize?.(process)}
      </h3>
      {isOpen && (
        <AutomatonDiagram
          automaton={automaton}
          network={network}
          height={PANE_HEIGHT}
          marks={marks}
          focus={litLocation(marks)}
          onPickEdge={onPickEdge && ((part) => onPickEdge({ process, part }))}
          onPickLocation={onPickLocation && ((part) => onPickLocation({ process, part }))}
        />
      )}
    </section>
  );
}

export function Processes(props: Props) {
  const { automata, environment = [] } = props.network;
  const side = ({ name }: Automaton) => Number(environment.includes(name));
  return (
    <div class="processes">
      {automata
        .toSorted((one, other) => side(one) - side(other))
        .map((automaton, index) => (
          <Process
            key={automaton.name}
            {...props}
            automaton={automaton}
            startsOpen={index < DRAWN_AT_FIRST && (props.isOfInterest?.(automaton.name) ?? true)}
          />
        ))}
    </div>
  );
}
