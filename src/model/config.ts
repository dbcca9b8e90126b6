import { z } from "zod";
import { FirmgraphError } from "./errors.ts";
import { RECORD_FIELDS } from "./fields.ts";
import { LEVELS } from "./group.ts";
import { DATE_ORDERS } from "./record.ts";

const RULE_NAMES = [
  "name",
  "name_place",
  "name_domain",
  "domain",
  "phone",
  "email",
  "social",
  "registration_number",
  "bank_account",
  "address",
  "distance",
  "locality",
  "category",
  "parent",
  "source",
] as const;
export type RuleName = (typeof RULE_NAMES)[number];

/** Agreement on these says nothing alone, so they cannot be decisive. */
const SUPPORTING_RULES: readonly RuleName[] = ["locality", "category", "parent", "source"];

const STRATEGIES = ["source_priority", "majority", "most_recent", "most_complete", "union"] as const;
export type Strategy = (typeof STRATEGIES)[number];

const weight = z.number().min(0).max(10);
const logOdds = z.number().min(-30).max(30);
const columns = z.union([z.string(), z.array(z.string())]);

export const sourceSchema = z.strictObject({
  key: z.string().optional(),
  map: z.partialRecord(z.enum(RECORD_FIELDS), columns).optional(),
  set: z.partialRecord(z.enum(RECORD_FIELDS), z.string()).optional(),
  delimiter: z.string().length(1).optional(),
  encoding: z.string().optional(),
  sheet: z.string().optional(),
  dates: z.enum(DATE_ORDERS).optional(),
  unique: z.boolean().optional(),
  tidiness: z.number().int().min(1).max(5).optional(),
});

const ruleSetting = z.union([z.literal("off"), z.literal("decisive"), weight], {
  error: 'expected "off", "decisive" or a weight from 0 to 10',
});

const userKeySchema = z.strictObject({
  name: z.string().regex(/^[\w-]+$/, "use letters, digits, _ and - only"),
  fields: z.array(z.string().min(1)).min(1),
  level: z.enum(LEVELS).default("company"),
  weight: z.union([z.literal("decisive"), z.number().min(0).max(30)]).default("decisive"),
});

const semanticSchema = z.strictObject({
  url: z.url({ protocol: /^https?$/ }),
  model: z.string().min(1),
  threshold: z.number().gt(0).max(1).default(0.85),
  weight: z.number().min(0).max(30).default(2),
  batchSize: z.number().int().min(1).max(2048).default(32),
  retries: z.number().int().min(0).max(10).default(4),
});

const matchSchema = z
  .strictObject({
    threshold: z.number().gt(0).lt(1).default(0.5),
    onlyDecisive: z.boolean().default(false),
    rules: z.partialRecord(z.enum(RULE_NAMES), ruleSetting).default({}),
    nameSimilarity: z
      .strictObject({
        measure: z.enum(["words", "jaccard"]).default("words"),
        threshold: z.number().min(0.3).max(1).optional(),
      })
      .prefault({}),
    keys: z.array(userKeySchema).default([]),
    semantic: semanticSchema.optional(),
    weights: z.record(z.string(), z.strictObject({ company: logOdds, location: logOdds })).default({}),
  })
  .superRefine(({ rules, keys }, context) => {
    for (const rule of SUPPORTING_RULES.filter((name) => rules[name] === "decisive")) {
      context.addIssue({ code: "custom", path: ["rules", rule], message: "cannot be decisive: use an exact key" });
    }
    keys.forEach(({ name }, index) => {
      if (keys.findIndex((key) => key.name === name) === index) return;
      context.addIssue({ code: "custom", path: ["keys", index, "name"], message: `"${name}" is used twice` });
    });
  });

const single = z.enum(STRATEGIES).exclude(["union"]).optional();
const several = z.enum(STRATEGIES).optional();
const strategiesSchema = z.strictObject({
  default: single,
  name: single,
  legal_name: single,
  other_names: several,
  website: several,
  phone: several,
  email: several,
  social: several,
  registration_number: several,
  address: single,
  category: several,
  description: single,
  updated_at: single,
});

const configSchema = z.strictObject({
  sources: z.record(z.string(), sourceSchema).default({}),
  match: matchSchema.prefault({}),
  fuse: z
    .strictObject({
      sourcePriority: z.array(z.string()).default([]),
      company: strategiesSchema.default({}),
      location: strategiesSchema.default({}),
    })
    .prefault({}),
  history: z.strictObject({ days: z.number().min(0).max(36_500).default(90) }).prefault({}),
});

/** A configuration as the user writes it. Every part is optional. */
export type ConfigInput = z.input<typeof configSchema>;
export type Config = z.output<typeof configSchema>;
export type SourceConfig = z.output<typeof sourceSchema>;
export type MatchConfig = Config["match"];
export type FuseConfig = Config["fuse"];
export type SemanticConfig = z.output<typeof semanticSchema>;
export type UserKey = z.output<typeof userKeySchema>;

export function parseConfig(input: unknown, origin = "the configuration"): Config {
  const result = configSchema.safeParse(input);
  if (result.success) return result.data;
  const faults = result.error.issues.map((issue) => `  ${issue.path.join(".") || "top level"}: ${issue.message}`);
  throw new FirmgraphError(
    "BAD_CONFIG",
    `${origin} is not valid:\n${faults.join("\n")}\ndocs/configuration.md lists every setting.`,
  );
}

export function sourceConfigOf({ sources }: Config, source: string): SourceConfig {
  return Object.hasOwn(sources, source) ? sources[source] : {};
}

/** Lays the ways of reading that `options` gives over those of some sources. */
export function withReading(config: Config, sources: readonly string[], options: SourceConfig): Config {
  const { key, map, set, delimiter, encoding, sheet, dates, unique, tidiness } = options;
  const given = Object.entries({ key, map, set, delimiter, encoding, sheet, dates, unique, tidiness }).filter(
    ([, value]) => value !== undefined,
  );
  if (!given.length) return config;
  const entries = sources.map((source) => {
    const known = sourceConfigOf(config, source);
    return [
      source,
      { ...known, ...Object.fromEntries(given), map: { ...known.map, ...map }, set: { ...known.set, ...set } },
    ];
  });
  return parseConfig({ ...config, sources: { ...config.sources, ...Object.fromEntries(entries) } }, "an option");
}
