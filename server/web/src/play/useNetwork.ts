import { getSources, v1 } from "../api/client";
import { getNetwork } from "../api/network";
import { useLoad } from "../ui/hooks";

/** What `origin`, such as runs/ID, came from, and its specification in a form that can be drawn. */
export function useNetwork(origin: string) {
  const [collection = "", id = ""] = origin.split("/");
  return useLoad(
    async (signal) => {
      const sources = await getSources(v1`${collection}/${id}/sources`, signal);
      return { ...sources, network: await getNetwork(sources.specification, signal) };
    },
    [origin],
  );
}
