import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const packages = process.env.TACTUS_WEB_PACKAGES ?? join(root, "server/web");
export const require = createRequire(join(packages, "package.json"));

/** Imports a module of the console's source, by its path under src. */
export async function importSource(path) {
  const { outputFiles } = await require("esbuild").build({
    entryPoints: [join(root, "server/web/src", path)],
    nodePaths: [join(packages, "node_modules")],
    bundle: true,
    format: "esm",
    write: false,
  });
  return import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`
  );
}

export async function startServer(environment = {}) {
  const directory = mkdtempSync(join(tmpdir(), "tactus-browser-"));
  const program = resolve(root, process.env.TACTUS_PROGRAM ?? "build/tactus");
  const child = spawn(
    program,
    ["serve", "--port", "0", "--quiet", "--db", join(directory, "tactus.db")],
    { env: { ...process.env, ...environment }, stdio: ["ignore", "pipe", "ignore"] },
  );
  const exited = once(child, "exit");
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
  const url = /http:\/\/[\d.:]+/.exec(line)?.[0];
  assert.ok(url, `${program} did not start`);
  return {
    url,
    async stop() {
      child.kill();
      const [status] = await exited;
      rmSync(directory, { recursive: true });
      assert.equal(status, 0);
    },
  };
}

export function startBrowser() {
  const executablePath =
    process.env.TACTUS_CHROMIUM ??
    process.env.PATH.split(delimiter)
      .map((directory) => join(directory, "chromium"))
      .find(existsSync);
  assert.ok(executablePath, "chromium is not on PATH; set TACTUS_CHROMIUM");
  return require("playwright-core").chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** Runs `body` in a new tab, which must log no error but the `expected` ones, and ask no other host. */
export async function inTab(browser, url, body, expected = /$^/) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
  const page = await context.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on(
    "console",
    (message) =>
      message.type() === "error" && !expected.test(message.text()) && errors.push(message.text()),
  );
  page.on(
    "request",
    (request) =>
      new URL(request.url()).origin !== new URL(url).origin && errors.push(request.url()),
  );
  try {
    await page.goto(url);
    await body(page);
  } finally {
    await context.close();
    assert.deepEqual(errors, []);
  }
}
