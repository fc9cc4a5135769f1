/** Goals on the drawings, and beside them in a list. Either narrows the other down. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Legend } from "../graph/Diagram";
import type { WiredNetwork } from "../graph/automaton";
import { Processes } from "../play/Processes";
import { type Site, isSameSite } from "../play/marks";
import { Card } from "../ui/parts";
import { GoalList } from "./GoalList";
import { type Goal, type Status, goalMarks } from "./goals";

interface Props {
  title: string;
  /** Without it there is only the list. */
  network?: WiredNetwork;
  goals: Goal[];
  /** In the order in which they need a user's attention. */
  statuses: Status[];
  testLink: (index: number) => ComponentChildren;
}

function describeSite({ process, part }: Site, network?: WiredNetwork): string {
  if (typeof part === "string") return `${process}.${part}`;
  const edge = network?.automata.find(({ name }) => name === process)?.edges[part];
  return `${process}: ${edge?.from} → ${edge?.to}`;
}

function StatusTabs(props: Props & { chosen?: Status; onChoose: (status?: Status) => void }) {
  const { goals, statuses, chosen, onChoose } = props;
  const tab = (status?: Status) => {
    const amount = goals.filter((goal) => !status || goal.status === status).length;
    return (
      amount > 0 && (
        <button aria-pressed={status === chosen} onClick={() => onChoose(status)}>
          {status ? <span class={`key ${status.tone}`}>{status.words}</span> : "All"} {amount}
        </button>
      )
    );
  };
  return (
    <div class="tabs" role="group" aria-label="Show">
      {[undefined, ...statuses].map(tab)}
    </div>
  );
}

export function Coverage(props: Props) {
  const { title, network, goals, statuses, testLink } = props;
  const [{ status, site, goal }, narrow] = useState<{ status?: Status; site?: Site; goal?: Goal }>(
    {},
  );
  const shown = statuses
    .filter((each) => !status || each === status)
    .flatMap((each) => goals.filter((one) => one.status === each));
  const listed = shown.filter(({ sites }) => !site || sites.some((one) => isSameSite(one, site)));
  const chosen = listed.find((each) => each.name === goal?.name);
  const touched = new Set(goals.flatMap(({ sites }) => sites.map(({ process }) => process)));
  const pick = (picked: Site) =>
    narrow({ status, site: isSameSite(picked, site) ? undefined : picked });
  return (
    <Card
      title={title}
      tools={<StatusTabs {...props} chosen={status} onChoose={(to) => narrow({ status: to })} />}
    >
      <div class={network ? "coverage" : ""}>
        {network && (
          <div>
            <Processes
              network={network}
              marks={goalMarks(chosen ? [chosen] : shown, statuses)}
              isOfInterest={(process) => touched.size === 0 || touched.has(process)}
              onPickEdge={pick}
              onPickLocation={pick}
            />
          </div>
        )}
        <div class="listing">
          {site && (
            <p class="note row">
              Only at <code>{describeSite(site, network)}</code>
              <button class="small" onClick={() => narrow({ status })}>
                Show all
              </button>
            </p>
          )}
          <GoalList
            goals={listed}
            chosen={chosen}
            onChoose={(to) => narrow({ status, site, goal: to })}
            testLink={testLink}
          />
        </div>
      </div>
      {network && (
        <Legend edges={["input", "output", "internal"]}>
          <span>
            #3 is a test, and #3+ several. Choose an edge or a location to list only its own.
          </span>
        </Legend>
      )}
    </Card>
  );
}
