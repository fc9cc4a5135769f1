import type { Suite } from "../api/documents";
import { Card, Figures, Table } from "../ui/parts";
import { count, shorten } from "../words";

type Fate = NonNullable<Suite["mutants"]>[number]["fate"];

const SHOWN_MUTANTS = 200;
/** In the order in which they need a user's attention. */
const FATES: [Fate, string][] = [
  ["undecided", "undecided"],
  ["within_tolerance", "within the tolerance"],
  ["conforming", "conforming"],
  ["invalid", "invalid"],
  ["aimed_at", "aimed at"],
];

function groupByFate({ mutants = [] }: Suite) {
  return FATES.map(([fate, words]) => ({
    words,
    members: mutants.filter((mutant) => mutant.fate === fate),
  })).filter(({ members }) => members.length > 0);
}

export function MutantSummary({ suite }: { suite: Suite }) {
  const { mutants, warning, tolerance = 0, steps = 0, duration = 0 } = suite;
  if (!mutants) return null;
  return (
    <section class={`banner ${warning ? "unsure" : ""}`}>
      <div>
        <h2>{count(mutants.length, "mutant")}</h2>
        <p>
          The tests are made for a tolerance of {tolerance}. Against a correct program they take
          about {count(steps, "step")} and {Number(Number(duration).toPrecision(3))} time units.
        </p>
        {warning && <p>{warning} The rest are undecided.</p>}
      </div>
      <Figures of={groupByFate(suite).map(({ words, members }) => [words, members.length])} />
    </section>
  );
}

export function MutantCards({ suite }: { suite: Suite }) {
  return (
    <>
      {groupByFate(suite).map(({ words, members }) => (
        <Card title={`${count(members.length, "mutant")}: ${words}`}>
          <Table
            columns={["Mutant", "Kind", "Remark"]}
            rows={members
              .slice(0, SHOWN_MUTANTS)
              .map(({ description, kind, cause }) => [
                <code>{shorten(description, 200)}</code>,
                kind,
                cause,
              ])}
          />
          {members.length > SHOWN_MUTANTS && <p class="note">The export lists the rest.</p>}
        </Card>
      ))}
    </>
  );
}
