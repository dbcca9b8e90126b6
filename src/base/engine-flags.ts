// Imported first by the command and by a Spark task, which own their processes. The library leaves its host's settings alone.
import { setFlagsFromString } from "node:v8";

/** As measured on the V8 of Node 20. Later ones compile in other tiers, and complain of flags that they have dropped. */
const FLAGS = [
  // Every thread compiles its own code. With the defaults that takes a fifth of a large load's time.
  "--max-inlined-bytecode-size=100",
  "--max-inlined-bytecode-size-cumulative=200",
  "--no-turbo-loop-peeling",
  "--no-turbo-loop-variable",
  "--no-turbo-move-optimization",
  "--no-turbo-splitting",
  "--no-turbo-store-elimination",
  // Texts come in more than four inner forms, and past that limit each `charCodeAt` is looked up afresh.
  "--max-valid-polymorphic-map-count=12",
  // A thread's heap stays under this, so it is hardly ever collected whole.
  "--initial-old-space-size=160",
  // The load keeps every core busy, so helpers of the collector would only wait for each other.
  "--no-parallel-scavenge",
];

if (process.versions.v8.startsWith("11.")) for (const flag of FLAGS) setFlagsFromString(flag);
// Left to itself, V8 collects a small heap too often, and lets a large one grow to several times the live data.
setFlagsFromString("--heap-growing-percent=300");
