// Usage: node types.js. Writes src/api/documents.ts, the types of the API's documents.
import { writeFileSync } from "node:fs";
import generate, { astToString } from "openapi-typescript";
import typescript from "typescript";

const { factory, SyntaxKind } = typescript;

/** The console keeps a number with a fraction as text, so that times stay exact. */
function keepDecimals({ type }) {
  const types = [type].flat();
  if (!types.includes("number")) return undefined;
  return factory.createUnionTypeNode([
    factory.createKeywordTypeNode(SyntaxKind.NumberKeyword),
    factory.createKeywordTypeNode(SyntaxKind.StringKeyword),
    ...(types.includes("null") ? [factory.createLiteralTypeNode(factory.createNull())] : []),
  ]);
}

const document = new URL("../../openapi.yaml", import.meta.url);
const types = astToString(await generate(document, { transform: keepDecimals, silent: true }));
const schemas = /^ {4}schemas: \{\n(.*?)^ {4}\};/ms.exec(types)[1];
const names = [...schemas.matchAll(/^ {8}([A-Z]\w*):/gm)].map(
  ([, name]) => `export type ${name} = components["schemas"]["${name}"];\n`,
);
writeFileSync(
  new URL("src/api/documents.ts", import.meta.url),
  `// Written from openapi.yaml by \`npm run types\`.\n${types}${names.join("")}`,
);
