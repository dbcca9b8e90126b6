import { type Command, Option } from "commander";
import type { Feed } from "../../service/query/history.ts";
import { ENTITIES, type Entity } from "../../store/changes.ts";
import { listingCommand, type PageFlags, withDatabase } from "../command.ts";
import { describeEvent } from "../run-summary.ts";
import { describeValues, table } from "../terminal.ts";

export function changesCommand(): Command {
  return listingCommand("changes", "read the change feed")
    .addOption(new Option("--entity <entity>", "only changes to these").choices(ENTITIES))
    .action(async (flags: PageFlags & { entity?: Entity }) => {
      await withDatabase(flags, (firmgraph) => firmgraph.changes(flags), render);
    });
}

function render({ items, nextCursor, hasMore }: Feed): string[] {
  return [
    ...table(
      items.map((change) => [
        change.entity,
        describeEvent(change),
        change.current ? describeValues(change.current.fields) : "",
      ]),
    ),
    `${hasMore ? "More" : "Up to date. Go on later"} with --cursor ${nextCursor}`,
  ];
}
