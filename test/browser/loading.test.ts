import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { cliIn, ROOT, serve } from "../support/cli.ts";
import { resolve, toCsv, writeFile } from "../support/database.ts";
import { workbookOf } from "../support/files.ts";
import { firmName, times } from "../support/invented.ts";
import { button, downloadCsv, main, open, sees } from "../support/pages.ts";
import { ROWS, startService } from "../support/service.ts";
import { certificateFor, freePort } from "../support/tls.ts";

const choose = (page, name, content) =>
  page.getByLabel("Choose a file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });

it("updates a source whose remembered columns are gone, and refuses a preview that has gone stale", async () => {
  const { url, firmgraph, load } = await startService();
  await load("crm", "ref,outlet\n1,Orlin\n2,Veska\n", { key: "ref", map: { name: "outlet" } });
  const page = await open(url, "/sources");
  await button(page, "Update crm").click();
  await choose(page, "may.csv", "no,shop,place\n1,Orlin,Leeds\n2,Veska,York\n");
  await sees(main(page), /no column “ref”[\s\S]*no column “outlet”[\s\S]*The source has 2 records/);
  await page.route("**/trpc/uploads.inspect", (route) => setTimeout(() => route.continue(), 300));
  await page.getByLabel("Field of shop").selectOption("other_names");
  await page.getByLabel("Field of shop").selectOption("name");
  await page.getByLabel("Field of place").selectOption("city");
  await page.getByLabel("Key column").selectOption("no");
  await button(page, "Preview changes").click();
  await page.getByLabel("What the load would change").waitFor();

  await firmgraph.delete(["list:0"]);
  await button(page, "Run the load").click();
  await sees(page.getByRole("alert"), /since the preview/);
  await button(page, "Preview changes").click();
  await button(page, "Run the load").click();
  await sees(main(page), /Loaded\./);
  expect(firmgraph.record("crm:2").fields).toEqual({ name: "Veska", city: "York" });
});

it("lets a sheet and an encoding be chosen", async () => {
  const page = await open((await startService()).url, "/sources");
  await choose(page, "book.xlsx", workbookOf({ old: [["name"], ["Orlin"]], new: [["name"], ["Veska"]] }));
  await page.getByLabel("Sheet").selectOption("new");
  await sees(main(page), /Veska/);
  await button(page, "Cancel").click();
  await choose(page, "list.csv", [...Buffer.from("name\n"), 0xcc, 0xe8, 0xf0, 10]);
  await page.getByLabel("Encoding").selectOption("windows-1251");
  await sees(main(page), /Мир/);
});

it("shows a running load after a reload, and says when the server has gone", async () => {
  const { url, kill } = await startService();
  const page = await open(url, "/sources");
  await choose(page, "long.csv", toCsv(times(60_000, (at) => ({ name: firmName(at) }))));
  // The form's own preview is not wanted here, so its request is made a real load.
  await page.route("**/trpc/jobs.start", (route) =>
    route.continue({ postData: { ...route.request().postDataJSON(), dryRun: false } }),
  );
  await button(page, "Preview changes").click();
  await sees(main(page), /Reading…/);
  await page.reload();
  await sees(page.getByLabel("Load of long.csv"), /…/);
  kill();
  await sees(page.getByRole("alert").first(), /cannot be reached/);
});

it("forgets ticked rows that a search hides, and opens a store by its phone", async () => {
  const rows = times(30, (at) => ({
    name: "Norvale",
    website: "norvale.com",
    country: "US",
    phone: `+121255501${at + 10}`,
    address: `${at + 1} ${firmName(at)} Road`,
    city: "Albany",
  }));
  const { url, firmgraph } = await startService([], rows);
  const page = await open(url, "/companies/list:0/locations");
  await page.getByRole("checkbox").first().check();
  await page.getByPlaceholder("Filter by street").fill(rows[7].address);
  await expect.poll(() => page.getByRole("checkbox").count()).toBe(1);
  await page.getByRole("checkbox").check();
  expect(await button(page, "Merge locations").isDisabled()).toBe(true);

  await page.getByLabel("Search", { exact: true }).fill(rows[9].phone);
  await page.getByRole("link", { name: `Norvale at ${rows[9].address}` }).click();
  expect(page.url()).toBe(`${url}/locations/${firmgraph.record("list:9").locationId}`);
});

it("shows long names whole, names a parent, and pages through the values", async () => {
  const long = "The Amalgamated Orlin and Veska Valve, Pump and Pipe Fitting Works of the Northern Counties";
  const held = times(120, (at) => ({
    name: firmName(at),
    registration_number: `0765${4100 + (at >> 1)}`,
    country: "GB",
  }));
  const { url } = await startService([], [{ name: long }, { name: "Dorn Seals", parent_name: long }, ...held]);
  const page = await open(url, "/companies?q=amalgamated", 1600);
  await sees(page.locator("tbody"), /Northern Counties/);
  expect(
    await page
      .locator("tbody td")
      .first()
      .evaluate((cell) => cell.scrollWidth - cell.clientWidth),
  ).toBe(0);
  await page.goto(`${url}/companies/list:1`);
  await sees(main(page), /Its parent is The Amalgamated/);
  await page.goto(`${url}/values?page=25-50`);
  await sees(page.getByLabel("Pages"), /51–/);
});

it("uploads, loads and downloads behind the manual's proxy, and signs out a token that is revoked", async () => {
  const { path, folder } = await resolve(ROWS);
  const token = (...parameters) => cliIn(folder).json("token", ...parameters, "--db", path);
  const { secret } = token("create", "steward", "--role", "admin");
  const server = await serve(path, ["--require-token"]);
  onTestFinished(() => server.stop());
  const [port, certificate] = [await freePort(), certificateFor("localhost")];
  const site = /```nginx\n(.*?)```/s
    .exec(readFileSync(`${ROOT}docs/operations.md`, "utf8"))[1]
    .replace("443", `127.0.0.1:${port}`)
    .replace("/etc/ssl/firms.crt", certificate.path)
    .replace("/etc/ssl/firms.key", writeFile(folder, "key.pem", certificate.key))
    .replace("http://127.0.0.1:4180", server.url);
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  const settings = `daemon off; master_process off; pid ${folder}/pid; events {} http { access_log off; ${temporary.join(" ")} ${site} }`;
  const proxy = spawn("nginx", ["-e", "stderr", "-c", writeFile(folder, "nginx.conf", settings)], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  onTestFinished(() => void proxy.kill());
  await expect.poll(() => readFileSync(`${folder}/pid`, "utf8")).toMatch(/\d/);

  const page = await open(`https://localhost:${port}`, "/sources");
  await page.getByLabel("Token").fill(secret);
  await button(page, "Sign in").click();
  await choose(page, "big.csv", toCsv(times(300, (at) => ({ name: firmName(at), note: "x".repeat(5000) }))));
  await button(page, "Preview changes").click();
  await button(page, "Run the load").click();
  await button(page, "Download big").click();
  await page.getByLabel("Format").selectOption("csv");
  expect(await downloadCsv(page, "Download")).toHaveLength(300);

  token("revoke", "steward");
  await button(page, "Download").click();
  await page.getByLabel("Token").waitFor();
});
