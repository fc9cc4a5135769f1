/** The lists of what the server has stored, newest first. */
import { useState } from "preact/hooks";
import { type Page, get, v1 } from "../api/client";
import { openExported } from "../model/opening";
import { view } from "../route";
import { DeleteButton } from "../ui/DeleteButton";
import { readText } from "../ui/files";
import { useAction, useLoad } from "../ui/hooks";
import { Failure, FileButton, Heading, Loaded, Table } from "../ui/parts";
import { formatMoment } from "../words";
import { type Items, LISTS } from "./lists";

const PAGE_SIZE = 25;
const TYPING_PAUSE = 150;

function rowOf<Kind extends keyof Items>(kind: Kind, item: Items[Kind], onDeleted: () => void) {
  const record: Items[keyof Items] = item;
  const name = ("name" in record ? record.name : record.names?.specification) ?? "Unnamed model";
  const isInSuite = kind === "strategies" && "suite" in record && record.suite;
  const { id, created } = record;
  return [
    <a key={id} href={kind === "specifications" ? view`model/${kind}/${id}` : view`${kind}/${id}`}>
      {name}
    </a>,
    ...LISTS[kind].cells(item),
    <time class="muted" dateTime={created}>
      {formatMoment(created)}
    </time>,
    !isInSuite && <DeleteButton key={id} of={`${kind}/${id}`} name={name} onDeleted={onDeleted} />,
  ];
}

export function ListView<Kind extends keyof Items>(props: { kind: Kind; query: URLSearchParams }) {
  const { kind, query } = props;
  const { title, empty, columns } = LISTS[kind];
  const [search, cursor] = [query.get("q") ?? "", query.get("cursor") ?? ""];
  const [deletions, setDeletions] = useState(0);
  const action = useAction();
  const page = useLoad(
    (signal) =>
      get<Page<Items[Kind]>>(
        v1`${kind}?order=newest&limit=${PAGE_SIZE}&q=${search.trim()}&cursor=${cursor}`,
        signal,
      ),
    [search, cursor, deletions],
    TYPING_PAUSE,
  );
  const next = page.value?.next;
  return (
    <>
      <Heading title={title}>
        <input
          type="search"
          aria-label={`Search ${kind}`}
          placeholder="Search by model or purpose"
          ref={(field) => {
            if (field && document.activeElement !== field) field.value = search;
          }}
          onInput={({ currentTarget }) => location.replace(view`${kind}?q=${currentTarget.value}`)}
        />
        {(kind === "strategies" || kind === "suites") && (
          <FileButton
            label="Open exported tests"
            onFiles={([file]) => action.run(async () => openExported(await readText(file!)))}
          />
        )}
      </Heading>
      <Failure error={action.error} />
      <div class="card records">
        <Loaded from={page}>
          {({ items }) =>
            items.length === 0 ? (
              <p class="empty">
                {search ? `No name here contains “${search}”.` : cursor ? "No older ones." : empty}
              </p>
            ) : (
              <Table
                key={items[0]!.id + items.length}
                columns={["Model", ...columns, "Created", ""]}
                rows={items.map((item) => rowOf(kind, item, () => setDeletions((n) => n + 1)))}
              />
            )
          }
        </Loaded>
      </div>
      <div class="row end">
        {cursor && (
          <a class="button" href={view`${kind}?q=${search}`}>
            Newest
          </a>
        )}
        {next && (
          <a class="button" href={view`${kind}?q=${search}&cursor=${next}`}>
            Older
          </a>
        )}
      </div>
    </>
  );
}
