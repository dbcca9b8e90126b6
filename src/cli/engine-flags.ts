// Imported first by the command, which owns its process. The library leaves its host's settings alone.
import { setFlagsFromString } from "node:v8";

// Every thread compiles its own code, and with V8's defaults that takes a quarter of a large load's time.
setFlagsFromString("--max-inlined-bytecode-size=100");
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
setFlagsFromString("--no-turbo-escape");
// The load keeps every core busy, so helpers of the collector would only wait for each other.
setFlagsFromString("--no-parallel-scavenge");
// On a machine with much memory, V8 lets garbage grow to several times the live data.
setFlagsFromString("--heap-growing-percent=60");
