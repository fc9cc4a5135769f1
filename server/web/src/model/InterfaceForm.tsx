/** Chooses the test interface of a UPPAAL file, by editing the specification's lists. */
import { post, v1 } from "../api/client";
import type { Network, Outline } from "../api/documents";
import { parseObject } from "../json";
import { useLoad } from "../ui/hooks";
import { Loaded, Table } from "../ui/parts";
import { shorten } from "../words";
import { Suggestion } from "./Faults";
import type { Draft } from "./draft";

type List = "inputs" | "outputs" | "environment";
type Lists = Pick<Network, List>;

/** An array of channels or a template, with its elements or processes. */
interface Group {
  name: string;
  members: string[];
}

interface Choice {
  listed: (list: List) => string[];
  onAmend: (lists: Lists) => void;
}

/** Ticks a whole group, or one of its members. */
function Tick(props: Choice & { list: List; group: Group; member?: string }) {
  const { list, group, member, listed, onAmend } = props;
  const covered = member ? [member] : group.members;
  const expand = (names: string[]) =>
    names.flatMap((each) => (each === group.name ? group.members : each));
  const without = (names: string[]) =>
    names.some((each) => each === group.name || covered.includes(each))
      ? expand(names).filter((each) => !covered.includes(each))
      : names;
  const ticked = covered.filter((each) => expand(listed(list)).includes(each)).length;
  const name = member ?? group.name;
  const toggle = () =>
    onAmend({
      // Once one list of channels is written, nothing is inferred any more.
      ...(list !== "environment" && {
        inputs: listed("inputs"),
        outputs: listed("outputs"),
        ...(listed("environment").length > 0 && { environment: listed("environment") }),
      }),
      [list]: [...without(listed(list)), ...(ticked === covered.length ? [] : [name])],
    });
  return (
    <input
      type="checkbox"
      aria-label={`${name} in ${list}`}
      checked={ticked === covered.length}
      indeterminate={ticked > 0 && ticked < covered.length}
      onChange={toggle}
    />
  );
}

function Environment({ processes, ...choice }: Choice & Pick<Outline, "processes">) {
  const groups = [...new Set(processes.map(({ template }) => template))].map((name) => ({
    name,
    members: processes.filter(({ template }) => template === name).map((each) => each.name),
  }));
  const tick = (group: Group, member?: string) => (
    <label class="inline">
      <Tick {...choice} list="environment" group={group} member={member} />
      {member ? <code>{member}</code> : <b>Every {group.name}</b>}
    </label>
  );
  return (
    <div class="ticks" role="group" aria-label="Environment">
      {groups.map((group) =>
        group.members.length === 1 ? (
          tick(group, group.members[0])
        ) : (
          <div class="ticks">
            {tick(group)}
            {group.members.map((member) => tick(group, member))}
          </div>
        ),
      )}
    </div>
  );
}

function Channels({ channels, ...choice }: Choice & Pick<Outline, "channels">) {
  const names = (processes: string[]) => (
    <span class="muted" title={processes.join(", ")}>
      {processes.length > 2
        ? `${processes.length} processes`
        : shorten(processes.join(", "), 24) || "–"}
    </span>
  );
  return (
    <Table
      columns={["Channel", "Input", "Output", "Sent by", "Received by"]}
      rows={channels.map(({ name, elements, senders, receivers }) => {
        const group = { name, members: elements.length > 0 ? elements : [name] };
        return [
          <code>
            {name}
            {elements.length > 0 && "[]"}
          </code>,
          <Tick {...choice} list="inputs" group={group} />,
          <Tick {...choice} list="outputs" group={group} />,
          names(senders),
          names(receivers),
        ];
      })}
    />
  );
}

interface Props {
  draft: Draft;
  /** What the server made of it, with the lists that were inferred or that the file states. */
  network?: Network;
  onAmend: (keys: object) => void;
}

export function InterfaceForm({ draft: { source, specification }, network, onAmend }: Props) {
  const document = parseObject<Lists & { edition?: unknown }>(specification);
  const { edition } = document ?? {};
  const outline = useLoad(
    (signal) => post<Outline>(v1`outline`, { format: "uppaal", edition, source }, signal),
    [source, edition],
  );
  if (!document) return <p class="empty">Mend the specification's JSON first.</p>;
  const isInferred = !document.inputs && !document.outputs;
  const listed = (list: List) => {
    // A channel that goes both ways has an action for each, with a sign.
    const names = document[list] ?? network?.[list]?.map((name) => name.replace(/[?!]$/, ""));
    return Array.isArray(names) ? names : [];
  };
  if (outline.error) return <p class="empty">The interface can be chosen once the file is read.</p>;
  return (
    <div class="interface">
      <Loaded from={outline}>
        {({ channels, processes, proposal }) => (
          <>
            {proposal && isInferred && !listed("environment").length && (
              <p class="proposal">
                <Suggestion keys={proposal} />
                <button onClick={() => onAmend(proposal)}>Use this interface</button>
              </p>
            )}
            <p class="note">
              <b>Environment</b> Tick the processes that stand for the tester's side.
            </p>
            <Environment processes={processes} listed={listed} onAmend={onAmend} />
            <p class="note">
              <b>Channels</b> The tester sends the inputs and observes the outputs. The rest are
              hidden.{isInferred && " Until you tick one, they are inferred."}
            </p>
            <Channels channels={channels} listed={listed} onAmend={onAmend} />
          </>
        )}
      </Loaded>
    </div>
  );
}
