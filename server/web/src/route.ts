/** Views are named by the URL's fragment, as in #/strategies/ID?location=3. */
import { useEffect, useState } from "preact/hooks";

export interface Route {
  path: string[];
  query: URLSearchParams;
}

function currentRoute(): Route {
  const [path = "", query] = location.hash.replace(/^#\/?/, "").split("?");
  return { path: path.split("/").filter(Boolean), query: new URLSearchParams(query) };
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useEffect(() => {
    const update = () => setRoute(currentRoute());
    update();
    addEventListener("hashchange", update);
    return () => removeEventListener("hashchange", update);
  }, []);
  return route;
}

/** Fills in the address of a view, escaping what is filled in. */
export function view(parts: TemplateStringsArray, ...values: string[]): string {
  return `#/${String.raw(parts, ...values.map(encodeURIComponent))}`;
}
