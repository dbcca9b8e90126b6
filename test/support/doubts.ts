import { times, word } from "./invented.ts";

/** Four pairs that share a mailbox, or three records that share one, with the threshold just over their score. */
export async function withDoubts(load, { isShared = false } = {}) {
  const row = (name, mailbox) => ({ name: word(name), email: `${word(mailbox)}@gmail.com`, country: "GB" });
  const rows = isShared ? times(3, (i) => row(i * 10, 0)) : times(4, (i) => [row(i, i), row(i + 10, i)]).flat();
  const loaded = await load(rows);
  const { firmgraph } = loaded;
  const scores = rows.flatMap((_, a) => times(a, (b) => firmgraph.why(`${a}`, `${b}`).score.company));
  await firmgraph.configure({ match: { threshold: Math.max(...scores) + 0.005 } });
  return loaded;
}
