import { type Command, InvalidArgumentError, Option } from "commander";
import { type CommonFlags, command, show, wholeNumber } from "../command.ts";

interface Flags extends CommonFlags {
  readonly port: number;
  readonly host: string;
  readonly requireToken?: boolean;
  readonly allowOrigin?: string[];
  readonly maxUpload?: number;
  readonly logLevel: string;
}

function portNumber(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError("Give a port from 0 to 65535.");
}

function origins(text: string, known: readonly string[] = []): string[] {
  if (/^https?:\/\/([a-z\d.-]+|\[[\da-f:]+\])(:\d+)?\/?$/i.test(text) && URL.canParse(text))
    return [...known, new URL(text).origin];
  throw new InvalidArgumentError("Give one origin, with no path and no *, such as http://127.0.0.1:3333.");
}

export function serveCommand(): Command {
  return command("serve", "serve the API and the review app")
    .addOption(
      new Option("--port <number>", "the port; 0 picks a free one").env("PORT").argParser(portNumber).default(4180),
    )
    .option("--host <address>", "the address; any but loopback requires tokens", "127.0.0.1")
    .option("--require-token", "require tokens on loopback too, as behind a proxy")
    .option("--allow-origin <origin>", "let pages of this origin, such as OpenRefine's, call /reconcile", origins)
    .option("--max-upload <megabytes>", "the largest upload (default: 1024)", wholeNumber)
    .addOption(new Option("--log-level <level>").choices(["debug", "info", "error", "silent"]).default("info"))
    .action(async (flags: Flags) => {
      // Loaded here, so that other commands start without the server's packages.
      const { startServer } = await import("../../api/server.ts");
      const server = await startServer({
        ...flags,
        database: flags.db,
        maxUploadBytes: flags.maxUpload && flags.maxUpload * 2 ** 20,
      });
      const signalled = new Promise((resolve) => process.on("SIGTERM", resolve).on("SIGINT", resolve));
      const { url, requiresToken } = server;
      show(flags, { url, requiresToken }, () => [
        `firmgraph is serving ${flags.db} at ${url}${requiresToken ? ", to holders of tokens" : ""}`,
      ]);
      await signalled;
      await server.stop();
    });
}
