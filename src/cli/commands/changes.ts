import { type Command, Option } from "commander";
import type { Change, FamilyChange, Feed } from "../../service/history/feed.ts";
import { FEED_ENTITIES, type FeedEntity } from "../../store/changes.ts";
import { listingCommand, type PageFlags, requestOf, withDatabase } from "../command.ts";
import { describeEvent } from "../run-summary.ts";
import { describeValues, table } from "../terminal.ts";

export function changesCommand(): Command {
  return listingCommand("changes", "read the change feed; --cursor now starts at its end")
    .addOption(
      new Option("--entity <entity>", "only changes to these (default: all but families)").choices(FEED_ENTITIES),
    )
    .action(async (flags: PageFlags & { entity?: FeedEntity }) => {
      await withDatabase(flags, (firmgraph) => firmgraph.changes(requestOf(flags)), render);
    });
}

function render({ items, nextCursor, hasMore }: Feed<Change | FamilyChange>): string[] {
  return [
    ...table(
      items.map((change) => [
        change.entity,
        describeEvent(change),
        !change.current ? "" : change.entity === "family" ? change.current.name : describeValues(change.current.fields),
      ]),
    ),
    `${hasMore ? "More" : "Up to date. Go on later"} with --cursor ${nextCursor}`,
  ];
}
