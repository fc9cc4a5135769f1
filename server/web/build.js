// Usage: node build.js DIRECTORY. Fills it with the files that the server embeds.
import { build } from "esbuild";
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const OPTIONS = {
  bundle: true,
  minify: true,
  target: "es2022",
  metafile: true,
  legalComments: "none",
};

function notice(directory) {
  const { name, version } = JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
  const licence = readdirSync(directory).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file`);
  return `${name} ${version}\n\n${readFileSync(join(directory, licence), "utf8").trim()}\n`;
}

function notices(inputs) {
  const packages = inputs.flatMap(
    (path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
  );
  return [...new Set(packages)]
    .sort()
    .map(notice)
    .join(`\n${"-".repeat(72)}\n\n`);
}

/** A report stands alone, inside a script element, and so carries its own licences. */
async function buildReport(path) {
  const entryPoints = ["src/report/main.tsx"];
  const { metafile, outputFiles } = await build({ ...OPTIONS, entryPoints, write: false });
  const script = `/*\n${notices(Object.keys(metafile.inputs))}*/\n${outputFiles[0].text}`;
  if (/<\/script|<!--/i.test(script)) throw new Error("the report's script would end its element");
  writeFileSync(path, script);
}

const outdir = process.argv[2];
if (!outdir) throw new Error("usage: node build.js DIRECTORY");
const { metafile } = await build({
  ...OPTIONS,
  entryPoints: [
    { in: "src/main.tsx", out: "console" },
    { in: "src/styles/index.css", out: "console" },
  ],
  outdir,
  format: "esm",
  banner: { js: "/* The licences of the bundled packages are in notices.txt. */" },
});
writeFileSync(join(outdir, "notices.txt"), notices(Object.keys(metafile.inputs)));
await buildReport(join(outdir, "report.js"));
for (const file of readdirSync("static")) copyFileSync(join("static", file), join(outdir, file));
