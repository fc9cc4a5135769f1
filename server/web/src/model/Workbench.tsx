/** The editors of one draft, its faults, and its drawing. */
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Automaton, Purpose } from "../api/documents";
import type { WiredNetwork } from "../graph/automaton";
import { formatJson, parseObject } from "../json";
import { useAction, useLoad } from "../ui/hooks";
import { Card, Failure, Heading } from "../ui/parts";
import { Automata, isWide } from "./Automata";
import { JobButtons } from "./JobButtons";
import { PurposeCard } from "./PurposeCard";
import { SpecificationCard } from "./SpecificationCard";
import { type Draft, aboutOf } from "./draft";
import { type Fault, type Place, type Review, placer, review } from "./review";

const TYPING_PAUSE = 250;

interface Drawn {
  network: WiredNetwork;
  /** The purpose, if it is an automaton. */
  watcher?: Automaton;
}

/** While the text has errors, the last drawing stays. So it does if only the purpose changed. */
function useDrawn(draft: Draft, result?: Review): Drawn | undefined {
  const last = useRef<Drawn | undefined>(undefined);
  last.current = useMemo(() => {
    if (!result?.network) return last.current;
    const isSame = JSON.stringify(result.network) === JSON.stringify(last.current?.network);
    const isSound = result.faults.every((fault) => fault.severity !== "error");
    const purpose = isSound ? parseObject<Automaton>(draft.purpose) : undefined;
    return {
      network: isSame ? last.current!.network : result.network,
      watcher: purpose?.locations && { ...purpose, name: "the purpose" },
    };
  }, [result]);
  return last.current;
}

interface Props {
  draft: Draft;
  /** A place in the specification to open at. */
  place?: Place;
  onChange: (draft: Draft) => void;
}

export function Workbench({ draft, place, onChange }: Props) {
  const [revealed, setRevealed] = useState<Fault>();
  const action = useAction();
  const texts = [draft.specification, draft.source, draft.purpose];
  const { value: result, error, pending } = useLoad((s) => review(draft, s), texts, TYPING_PAUSE);
  const drawn = useDrawn(draft, result);
  const { name, description } = useMemo(() => aboutOf(draft), [draft.specification]);
  const title = name ?? drawn?.network.name ?? "Model";
  // It waits for the drawing, which may move the editors.
  useLayoutEffect(() => {
    if (place && result) setRevealed(placer(draft)({ ...place, message: "" }, "warning"));
  }, [JSON.stringify(place), !result]);

  const editing = (isPurpose: boolean) => ({
    draft,
    pending,
    revealed,
    onChange: (changed: Draft) => {
      setRevealed(undefined);
      onChange(changed);
    },
    name: title,
    network: drawn?.network,
    faults: result?.faults.filter((fault) => (fault.part === "purpose") === isPurpose),
    onReveal: setRevealed,
  });
  const isAimSound = !editing(true).faults?.some(({ severity }) => severity === "error");
  const isStale = result && !result.network && drawn;
  return (
    <>
      <Heading title={title} detail={description ?? drawn?.network.description}>
        <JobButtons draft={draft} faults={result?.faults ?? []} action={action} />
      </Heading>
      <Failure error={action.error ?? error} />
      <div class={`workbench ${drawn && isWide(drawn.network) ? "wide" : ""}`}>
        <SpecificationCard {...editing(false)} />
        <PurposeCard {...editing(true)} />
        <Card
          title="Automata"
          tools={isStale && <span class="badge unsure">as before the error</span>}
        >
          {drawn ? (
            <Automata
              {...drawn}
              purpose={isAimSound ? parseObject<Purpose>(draft.purpose) : undefined}
              onPick={(purpose) => onChange({ ...draft, purpose: formatJson(purpose) })}
            />
          ) : (
            <p class="empty">
              {pending ? "Loading…" : "They are drawn once the specification has no errors."}
            </p>
          )}
        </Card>
      </div>
    </>
  );
}
