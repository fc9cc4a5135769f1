// A client that openapi-typescript generates from the API's document must be usable as it is.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { require, root, startServer } from "./support.mjs";

const { default: generate, astToString } = require("openapi-typescript");
const typescript = require("typescript");

const USAGE = `
type Body<Name extends keyof operations> =
  operations[Name] extends { requestBody: { content: { "application/json": infer Json } } }
    ? Json
    : never;
const lamp: Body<"createSpecification"> = {
  inputs: ["push"],
  automata: [
    {
      name: "Lamp",
      initial: "Off",
      locations: [{ name: "Off", layout: { x: 0, y: 0 } }],
      edges: [{ from: "Off", to: "Off", action: "push" }],
    },
  ],
};
const jobs: Body<"createJob">[] = [
  { specification: lamp, purpose: { sequence: ["push"] }, limits: { seconds: 30 } },
  { specification: { format: "uppaal", source: "<nta/>" }, purpose: { reach: "Lamp.Off" } },
  // @ts-expect-error: the types must also refuse what the server refuses.
  { specification: lamp, cover: "everything" },
];
const runs: Body<"createRun">[] = [{ strategy: "id" }, { specification: "id", tolerance: "3ms" }];
const logs: Body<"verdict">[] = [[{ delay: 1.5, action: "push" }], { trace: [{ at: "2" }] }];
const run: components["schemas"]["Run"] = {
  id: "id", strategy: "id", tolerance: 0, steps: 0,
  verdict: "running", step: null, reason: "", rank: null, move: null,
};
const conforms = (job: components["schemas"]["Job"]): boolean => job.conforms === true;
`;

function faultsOf(source) {
  const directory = mkdtempSync(join(tmpdir(), "tactus-client-"));
  const file = join(directory, "client.ts");
  writeFileSync(file, source);
  const program = typescript.createProgram([file], {
    strict: true,
    lib: ["lib.es5.d.ts"],
    types: [],
    skipDefaultLibCheck: true,
  });
  const faults = typescript.getPreEmitDiagnostics(program);
  rmSync(directory, { recursive: true });
  return faults.map(({ messageText }) => typescript.flattenDiagnosticMessageText(messageText, " "));
}

const clientFrom = async (url) => astToString(await generate(url, { silent: true }));

it("generates one client from the file and from the server, and it compiles", async () => {
  const client = await clientFrom(pathToFileURL(join(root, "openapi.yaml")));
  assert.doesNotMatch(client, /^ +\$defs\??:/m, "a schema's definitions became a member");
  assert.deepEqual(faultsOf(client + USAGE), []);
  const server = await startServer();
  assert.equal(await clientFrom(new URL("/openapi.yaml", server.url)).finally(server.stop), client);
});
