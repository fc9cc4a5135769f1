/** The page that `tactus run --html` writes. All that it shows is in the file. */
import { render } from "preact";
import { parseExactly, toTicks } from "../time";
import { Figures, Heading } from "../ui/parts";
import { count } from "../words";
import { Achieved } from "./Achieved";
import { Tests } from "./Tests";
import { OUTCOMES, type ReportData } from "./data";

function describeRun({ version, time_unit: unit, tolerance, results }: ReportData): string {
  const { selection, tests } = results;
  const seed = tests[0]?.seed;
  return [
    `Tested by Tactus ${version}`,
    selection?.shards && `shard ${selection.shard} of ${selection.shards}`,
    seed !== undefined && `online, with seed ${seed}`,
    unit && `times are in units of ${unit}`,
    toTicks(tolerance) > 0n && `tolerance ${tolerance}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function Summary({ data: { results, cover } }: { data: ReportData }) {
  const { verdict, tests, selection, coverage, warning } = results;
  const { tone, sign } = OUTCOMES[verdict];
  const figures = Object.keys(OUTCOMES)
    .map((name): [string, string | number] => [
      name,
      tests.filter((test) => test.verdict === name).length,
    ])
    .filter(([, amount]) => amount);
  if (coverage)
    figures.push([
      cover === "faults" ? "mutants ruled out" : `${cover} covered`,
      `${coverage.covered} of ${coverage.total}`,
    ]);
  return (
    <section class={`banner ${tone}`}>
      <div>
        <h2>
          {sign} {verdict[0]!.toUpperCase() + verdict.slice(1)}
        </h2>
        <p>
          {selection
            ? `${tests.length} of ${count(selection.total, "test")}`
            : count(tests.length, "test")}
          . {verdict === "error" && "An error is the harness's, and no verdict on the program. "}
          {warning}
        </p>
      </div>
      <Figures of={figures} />
    </section>
  );
}

const data = parseExactly(document.getElementById("data")!.textContent) as ReportData;
const network = data.network ? { ...data.network, wiring: data.wiring } : undefined;
const page = document.createElement("main");
render(
  <>
    <Heading title={data.name} detail={describeRun(data)} />
    <Summary data={data} />
    <Tests data={data} network={network} />
    {data.goals && <Achieved data={data} network={network} />}
  </>,
  page,
);
// The plain text gives way only once there is something better.
document.querySelector("main")!.replaceWith(page);
