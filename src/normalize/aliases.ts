import { compareText, NONE } from "../base/collections.ts";
import type { Alias } from "../model/decision.ts";
import type { Name } from "../model/record.ts";
import { matchedValues } from "./field-list.ts";
import { parseName } from "./name.ts";

/** The names that people have said mean the same, directly or by way of others. */
export class AliasList {
  /** By the key of each name: all that it means, the longest first. */
  private readonly synonyms = new Map<string, readonly Synonym[]>();

  constructor(aliases: readonly Alias[]) {
    for (const alias of aliases) {
      const own = alias.flatMap((text) => {
        const name = parseName(text);
        return name ? (this.synonyms.get(name.key) ?? { text, name }) : [];
      });
      const all = [...new Set(own)].sort(
        (a, b) => b.name.key.length - a.name.key.length || compareText(a.name.key, b.name.key),
      );
      for (const { name } of all) this.synonyms.set(name.key, all);
    }
  }

  get keys(): string[] {
    return [...this.synonyms.keys()];
  }

  /** With the name itself, if it has any. */
  synonymsOf(key: string): readonly Synonym[] {
    return this.synonyms.get(key) ?? NONE;
  }

  /** A record is compared by the longest of its name's synonyms, and keeps its own name beside that. */
  apply(names: readonly Name[]): readonly Name[] {
    if (!this.synonyms.size) return names;
    const all = names.flatMap((own) => {
      const synonyms = this.synonymsOf(own.key);
      if (!synonyms.length || synonyms[0].name.key === own.key) return own;
      // A form that the alias spells out changes with the name. Any other tells a sister, and stays.
      const isTaught = !own.form || synonyms.some(({ name }) => name.key === own.key && name.form === own.form);
      return [{ ...synonyms[0].name, form: isTaught ? synonyms[0].name.form : own.form }, own];
    });
    return matchedValues(all.filter((name, at) => all.findIndex(({ key }) => key === name.key) === at));
  }
}

export interface Synonym {
  readonly text: string;
  readonly name: Name;
}
