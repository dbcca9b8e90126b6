import { type Habit, habitOf, NameSample, tidinessOfSetting } from "../../match/habits.ts";
import type { SourceConfig } from "../../model/config.ts";
import { normalizeRecord } from "../../normalize/record.ts";
import type { InputFile } from "../../read/inputs.ts";
import { detectLayout } from "../../read/layout.ts";
import { buildLayout } from "../../read/mapping.ts";
import { openTable } from "../../read/open.ts";

/** What a load of the files, as one source, would find of its habits. */
export async function habitOfFiles(files: readonly InputFile[], reading: SourceConfig): Promise<Habit> {
  const sample = new NameSample();
  for (const file of files) {
    const table = await openTable(file, reading);
    try {
      const whole = buildLayout(detectLayout(file.source, table.columns, table.sample), reading);
      // A name is read by its country, and that may follow from the rest of the address.
      const { name, legal_name, other_names, address, region, postcode, country } = whole.mapping;
      const layout = { ...whole, mapping: { name, legal_name, other_names, address, region, postcode, country } };
      for await (const batch of table.batches)
        for (const row of batch) if (row.kind === "row") sample.add(normalizeRecord(row.cells, layout, []));
    } finally {
      table.close();
    }
  }
  const habit = habitOf(sample.names);
  return { ...habit, ...tidinessOfSetting(reading.tidiness) };
}
