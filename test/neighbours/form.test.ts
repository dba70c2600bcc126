// examples/form, from the gRPC service to what Chromium shows.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { run } from "../support/run.js";
import { launchChromium } from "./support/chromium.js";

const cwd = fileURLToPath(new URL("../..", import.meta.url));
run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "examples/form"], { cwd });
const gateway = spawn(process.execPath, ["examples/form/build/gateway.js"], {
  cwd,
  stdio: ["ignore", "pipe", "inherit"],
});
afterAll(() => gateway.kill());
const url = `${await once(gateway.stdout, "data")}`.trim();
const browser = await launchChromium();

async function open(locale) {
  const page = await browser.newPage({ locale });
  await page.goto(url);
  return page;
}

async function submit(page, values) {
  for (const [name, value] of Object.entries(values)) await page.fill(`#${name}`, value);
  await page.click("button");
}

/** The summary, and the text that follows each input. */
const shown = (page) =>
  expect.poll(() => page.locator("#summary, input + span").allTextContents(), { timeout: 20_000 });

const WRONG = { name: "", email: "root@example.com", password: "short" };
const ENGLISH = [
  "Please check the marked fields.",
  "Fill in this field.",
  "This address is already in use.",
  "Use 12 characters or more.",
];

test.each([
  ["en-GB", ENGLISH],
  [
    "de-CH",
    [
      "Bitte prüfen Sie die markierten Felder.",
      "Füllen Sie dieses Feld aus.",
      "Diese Adresse wird bereits verwendet.",
      "Verwenden Sie mindestens 12 Zeichen.",
    ],
  ],
  [
    "fr-CA",
    [
      "Veuillez vérifier les champs signalés.",
      "Remplissez ce champ.",
      "Cette adresse est déjà utilisée.",
      "Utilisez au moins 12 caractères.",
    ],
  ],
  ["ja", ENGLISH],
])("a browser in %s shows each message beside its field", async (locale, texts) => {
  const page = await open(locale);
  await submit(page, WRONG);
  await shown(page).toEqual(texts);
  const [input, message] = await Promise.all(
    ["#email", "#email-error"].map((id) => page.locator(id).boundingBox()),
  );
  expect(message.x).toBeGreaterThan(input.x + input.width);
  expect(Math.abs(message.y - input.y)).toBeLessThan(input.height);
});

test("a mended field loses its message, and a mended form is accepted", async () => {
  const page = await open("en");
  await submit(page, WRONG);
  await shown(page).toEqual(ENGLISH);
  await submit(page, { name: "Root", email: "root" });
  await shown(page).toEqual([ENGLISH[0], "", "An address has an @.", ENGLISH[3]]);
  expect(await page.locator("[aria-invalid=true]").count()).toBe(2);
  await submit(page, { email: "new@example.com", password: "long enough now" });
  await shown(page).toEqual(["Your account is ready.", "", "", ""]);
});

test("the service's own words and frames stay behind the gateway", async () => {
  const problem = await (await fetch(url, { method: "POST", body: new URLSearchParams(WRONG) })).json();
  const sent = JSON.stringify(problem) + Buffer.from(problem.grpcStatus, "base64");
  expect(sent).toContain("TOO_SHORT");
  expect(sent).not.toMatch(/accounts|service\.js/);
});
