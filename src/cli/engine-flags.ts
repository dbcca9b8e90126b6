// Imported first by the command, which owns its process. The library leaves its host's settings alone.
import { setFlagsFromString } from "node:v8";

// Every thread compiles its own code. With V8's defaults that takes a fifth of a large load's time.
setFlagsFromString("--max-inlined-bytecode-size=100");
setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
setFlagsFromString("--interrupt-budget=300000");
// The load keeps every core busy, so helpers of the collector would only wait for each other.
setFlagsFromString("--no-parallel-scavenge");
// Left to itself, V8 collects a small heap too often, and lets a large one grow to several times the live data.
setFlagsFromString("--heap-growing-percent=200");
