import { useState } from "preact/hooks";
import { v1 } from "../api/client";
import type { Rules, TesterLocation } from "../api/documents";
import { useGet } from "../ui/hooks";
import { Card, Loaded, RankBadge, Table } from "../ui/parts";
import { describeRule } from "../words";
import { ZonePlot } from "./ZonePlot";

const MOST_RULES = 100;

function ClockChoice(props: {
  label: string;
  clocks: string[];
  value: string;
  onChange: (clock: string) => void;
}) {
  return (
    <label class="inline">
      {props.label}
      <select value={props.value} onChange={(event) => props.onChange(event.currentTarget.value)}>
        {props.clocks.map((clock) => (
          <option value={clock}>{clock}</option>
        ))}
      </select>
    </label>
  );
}

export function LocationCard({
  strategy,
  location: { id, name, clocks },
}: {
  strategy: string;
  location: TesterLocation;
}) {
  const rules = useGet<Rules>(v1`strategies/${strategy}/rules?location=${id}&limit=${MOST_RULES}`);
  const [[across, up], setAxes] = useState(clocks);
  const axes = clocks.length > 2 && across && up && (
    <>
      <ClockChoice
        label="Across"
        clocks={clocks}
        value={across}
        onChange={(clock) => setAxes([clock, clock === up ? across : up])}
      />
      <ClockChoice
        label="Up"
        clocks={clocks}
        value={up}
        onChange={(clock) => setAxes([clock === across ? up : across, clock])}
      />
    </>
  );
  return (
    <Card title="Zones and moves" tools={axes}>
      <p class="note">
        In location {id}: <code>{name}</code>
      </p>
      <Loaded from={rules}>
        {({ items, next }) =>
          items.length === 0 ? (
            <p class="empty">The purpose cannot be reached from here.</p>
          ) : (
            <>
              {across && <ZonePlot rules={items} across={across} up={up ?? null} />}
              <div class="scrolling" tabindex={0}>
                <Table
                  columns={["Zone", "When", "Rank", "Move"]}
                  rows={items.map((rule, index) => [
                    index + 1,
                    <code>{rule.zone.text === "true" ? "always" : rule.zone.text}</code>,
                    <RankBadge rank={rule.rank} />,
                    <span class="rule">{describeRule(rule)}</span>,
                  ])}
                />
              </div>
              <p class="note">
                {across
                  ? "Deeper colour is nearer to the next goal. A dashed border is not part of its zone."
                  : "No clock matters here."}
                {clocks.length > 2 && " Zones that differ in other clocks may overlap."}
                {next && ` These are the first ${MOST_RULES} zones.`}
              </p>
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
