import { once } from "node:events";
import { type Server, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { createAdaptorServer } from "@hono/node-server";
import { destination, type Logger, pino } from "pino";
import { outdatedWarnings } from "../engine/local/stamp.ts";
import { openWorkspace } from "../engine/local/stored-config.ts";
import { FirmgraphError } from "../model/errors.ts";
import { Connection } from "../store/connection.ts";
import { listTokens } from "../store/tokens.ts";
import { isLoopback } from "./access.ts";
import { errorBody, type PublicError, toPublicError } from "./errors.ts";
import { createApp } from "./http.ts";
import { Jobs } from "./jobs.ts";
import { Leases } from "./leases.ts";
import { DEFAULT_MAX_UPLOAD_BYTES, DOWNLOAD_STALL_MILLISECONDS } from "./limits.ts";
import { Metrics } from "./metrics.ts";
import { OperationThread } from "./operation-thread.ts";
import type { Services } from "./trpc.ts";
import { Uploads } from "./uploads.ts";

export interface ServerOptions {
  readonly database: string;
  readonly host: string;
  readonly port: number;
  /** Require tokens on a loopback address too, as behind a proxy. */
  readonly requireToken?: boolean;
  readonly allowOrigin?: readonly string[];
  readonly maxUploadBytes?: number;
  readonly stallMilliseconds?: number;
  readonly logLevel: string;
}

export interface RunningServer {
  readonly url: string;
  readonly requiresToken: boolean;
  stop(): Promise<void>;
}

const WRITE_GRACE_MILLISECONDS = 5000;
const REQUEST_GRACE_MILLISECONDS = 1000;

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const log = pino(
    {
      level: options.logLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
    },
    destination(2),
  );
  const services = createServices(options, log);
  const server = createAdaptorServer({ fetch: createApp(services, log).fetch }) as Server;
  server.on("clientError", answerUnreadable);
  try {
    if (services.requiresToken && !listTokens(services.connection).length) {
      throw new FirmgraphError(
        "REFUSED",
        `Serving on ${options.host} like this needs tokens, and there are none.\nMake one with "firmgraph token create NAME --role admin".`,
      );
    }
    await listen(server, options);
  } catch (error) {
    services.connection.close();
    throw error;
  }
  const url = `http://${options.host.includes(":") ? `[${options.host}]` : options.host}:${(server.address() as AddressInfo).port}`;
  log.info({ url }, "listening");
  for (const warning of outdatedWarnings(services.connection)) log.warn(warning);

  async function stop(): Promise<void> {
    log.info("stopping");
    const closed = once(server.close(), "close");
    await Promise.all([
      services.writer.stop(WRITE_GRACE_MILLISECONDS),
      services.reporter.stop(REQUEST_GRACE_MILLISECONDS),
      services.matcher.stop(REQUEST_GRACE_MILLISECONDS),
      services.filer.stop(REQUEST_GRACE_MILLISECONDS),
    ]);
    await Promise.race([closed, sleep(REQUEST_GRACE_MILLISECONDS, undefined, { ref: false })]);
    server.closeAllConnections();
    services.uploads.clear();
    services.files.clear();
    services.connection.close();
    log.info("stopped");
  }
  return { url, requiresToken: services.requiresToken, stop };
}

function createServices(options: ServerOptions, log: Logger): Services {
  const connection = new Connection(options.database, { create: true });
  const toPublic = (error: unknown): PublicError => {
    const shown = toPublicError(error, options.database);
    if (["INTERNAL", "STORAGE", "BAD_DATABASE"].includes(shown.reason)) log.error({ err: error }, "failure");
    return shown;
  };
  const metrics = new Metrics();
  return {
    connection,
    metrics,
    allowedOrigins: options.allowOrigin ?? [],
    writer: new OperationThread(options.database),
    reporter: new OperationThread(options.database),
    matcher: new OperationThread(options.database),
    stallMilliseconds: options.stallMilliseconds ?? DOWNLOAD_STALL_MILLISECONDS,
    uploads: new Uploads(options.maxUploadBytes ?? DEFAULT_MAX_UPLOAD_BYTES),
    jobs: new Jobs((error) => {
      metrics.noteFailedLoad();
      return toPublic(error);
    }),
    filer: new OperationThread(options.database),
    files: new Uploads(options.maxUploadBytes ?? DEFAULT_MAX_UPLOAD_BYTES),
    fileJobs: new Jobs(toPublic),
    leases: new Leases(),
    requiresToken: options.requireToken === true || !isLoopback(options.host),
    read: (work) => connection.read(() => work(openWorkspace(connection))),
    toPublic,
  };
}

/** Node's own answer to a request whose address is too long has no body. */
function answerUnreadable({ code }: NodeJS.ErrnoException, socket: Duplex): void {
  if (socket.writableEnded) return;
  if (!socket.writable) return void socket.destroy();
  const body =
    code === "HPE_HEADER_OVERFLOW"
      ? errorBody(
          "PAYLOAD_TOO_LARGE",
          "The address and headers are at most 16 kB. Shorten the input, or send it to /trpc in a POST.",
          "TOO_LARGE",
        )
      : errorBody(
          code === "ERR_HTTP_REQUEST_TIMEOUT" ? "TIMEOUT" : "BAD_REQUEST",
          "The request was not whole, or not HTTP.",
          "BAD_INPUT",
        );
  const [status, text] = [body.error.data.httpStatus, JSON.stringify(body)];
  const headers = `content-type: application/json\r\ncontent-length: ${text.length}\r\nconnection: close`;
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${text}`);
  setTimeout(() => socket.destroy(), REQUEST_GRACE_MILLISECONDS).unref();
}

async function listen(server: Server, { host, port }: ServerOptions): Promise<void> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const message =
      code === "EADDRINUSE"
        ? `Port ${port} is in use. Stop what is using it, or choose another with --port.`
        : `Cannot listen on ${host}, port ${port} (${code}). Choose another with --host or --port.`;
    throw new FirmgraphError("REFUSED", message, { cause });
  }
}
