import { readFileSync } from "node:fs";

/**
 * Reads a file of test/cases. A case is a title, a header and rows, with bars between the cells. Rows that start with
 * the same letter are one company, and with the same letter and digit one location. The businesses are invented, and
 * the answers are model-labelled.
 */
export function readCases(file) {
  const text = readFileSync(new URL(`../cases/${file}`, import.meta.url), "utf8");
  return text
    .trim()
    .split("\n\n")
    .map((block) => {
      const [title, ...lines] = block.split("\n");
      const [[, ...columns], ...rows] = lines.map((line) => line.split("|").map((cell) => cell.trim()));
      const labels = rows.map(([label]) => label);
      return {
        title,
        rows: rows.map(([, ...cells]) => Object.fromEntries(columns.map((column, at) => [column, cells[at] ?? ""]))),
        companies: groupsOf(labels.map((label) => label[0])),
        locations: labels.every((label) => label.length > 1) ? groupsOf(labels) : undefined,
      };
    });
}

function groupsOf(labels) {
  return [...new Set(labels)].map((label) => labels.flatMap((other, at) => (other === label ? [at] : [])));
}
