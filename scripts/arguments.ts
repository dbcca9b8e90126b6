import { type ParseArgsConfig, parseArgs } from "node:util";

/** Reads a script's arguments. An unknown or incomplete option ends it with the cause and the usage. */
export function readArguments<T extends ParseArgsConfig>(usage: string, config: T): ReturnType<typeof parseArgs<T>> {
  try {
    return parseArgs(config);
  } catch (error) {
    return exitWithUsage(`${(error as Error).message}\n${usage}`);
  }
}

export function exitWithUsage(usage: string): never {
  console.error(usage);
  process.exit(2);
}
