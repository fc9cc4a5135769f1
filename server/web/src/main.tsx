import { type ComponentChildren, render } from "preact";
import { useErrorBoundary, useState } from "preact/hooks";
import { v1 } from "./api/client";
import type { Strategy } from "./api/documents";
import { ModelView } from "./model/ModelView";
import { lastOrigin } from "./model/drafts";
import { PlayView } from "./play/PlayView";
import { TraceView } from "./log/TraceView";
import { JobView } from "./records/JobView";
import { ListView } from "./records/ListView";
import { LISTS, isList } from "./records/lists";
import { ReferenceView } from "./reference/ReferenceView";
import { type Route, useRoute, view } from "./route";
import { kept } from "./storage";
import { StrategyView } from "./strategy/StrategyView";
import { SuiteView } from "./suite/SuiteView";
import { TokenDialog } from "./ui/TokenDialog";
import { useGet } from "./ui/hooks";
import { Failure, Heading, Loaded } from "./ui/parts";

const FIRST_MODEL = "examples/conveyor";
const MAIN_LISTS = ["jobs", "strategies", "suites", "runs"] as const;

function StrategyPage({ id, route: { path, query } }: { id: string; route: Route }) {
  return (
    <Loaded from={useGet<Strategy>(v1`strategies/${id}`)}>
      {(strategy) =>
        path[2] === "trace" ? (
          <TraceView strategy={strategy} />
        ) : (
          <StrategyView strategy={strategy} chosen={query.get("location") ?? undefined} />
        )
      }
    </Loaded>
  );
}

function pageOf(route: Route): ComponentChildren {
  const [section = "model", id] = route.path;
  if (section === "model") {
    const origin = route.path.slice(1).join("/") || FIRST_MODEL;
    return <ModelView origin={origin} query={route.query} />;
  }
  if (section === "api") return <ReferenceView chosen={id} />;
  if (!isList(section)) return <Heading title="There is no such page" />;
  if (!id || section === "specifications") return <ListView kind={section} query={route.query} />;
  if (section === "jobs") return <JobView id={id} follow={route.query.has("follow")} />;
  if (section === "strategies") return <StrategyPage id={id} route={route} />;
  return section === "suites" ? <SuiteView id={id} /> : <PlayView id={id} />;
}

function Page({ route }: { route: Route }) {
  const [error] = useErrorBoundary((caught) => console.error(caught));
  return <main>{error ? <Failure error={error as Error} /> : pageOf(route)}</main>;
}

function ThemeButton() {
  const [theme, setTheme] = useState(kept.read("theme"));
  if (theme) document.documentElement.dataset.theme = theme;
  const toggle = () => {
    const isDark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    const other = isDark ? "light" : "dark";
    kept.write("theme", other);
    setTheme(other);
  };
  return (
    <button class="quiet" onClick={toggle}>
      <span aria-hidden="true">◐</span> Light or dark
    </button>
  );
}

function Console() {
  const route = useRoute();
  const [section = "model"] = route.path;
  const link = (name: string, title: string, href = view`${name}`) => (
    <a href={href} aria-current={name === section ? "page" : undefined}>
      {title}
    </a>
  );
  const model =
    section === "model" ? location.hash || "#/" : `#/model/${lastOrigin() ?? FIRST_MODEL}`;
  return (
    <>
      <header class="top">
        <a class="brand" href="#/">
          <img src="console/icon.svg" alt="" width="22" height="22" />
          Tactus
        </a>
        <nav aria-label="Main">
          {link("model", "Model", model)}
          {MAIN_LISTS.map((name) => link(name, LISTS[name].title))}
          {link("api", "API")}
        </nav>
        <ThemeButton />
        <a class="muted" href="console/notices.txt">
          Licences
        </a>
      </header>
      <Page key={section === "api" ? section : route.path.join("/")} route={route} />
      <TokenDialog />
    </>
  );
}

render(<Console />, document.body.appendChild(document.createElement("div")));
