// Written here because the xlsx packages that stream are large, and three kinds of cell are all that is needed.
import { Readable } from "node:stream";
import yazl from "yazl";
import { FirmgraphError } from "../model/errors.ts";
import { type Cell, inChunks, type Sheet } from "./sheet.ts";
import { escapeXml, XML_HEAD } from "./xml.ts";

const MAX_ROWS = 1_048_576;
const MAX_CELL_CHARACTERS = 32_767;

const ISO_DATE = /^\d{4}-\d\d-\d\d([T ][\d:.]+Z?)?$/;
const DAYS_TO_1970 = 25_569;
const OPEN_XML = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${OPEN_XML}/spreadsheetml/2006/main"`;
const RELATION = `${OPEN_XML}/officeDocument/2006/relationships`;
const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const relations = (...targets: [type: string, target: string][]): string =>
  `<Relationships xmlns="${OPEN_XML}/package/2006/relationships">${targets
    .map(([type, target], index) => `<Relationship Id="r${index}" Type="${RELATION}/${type}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** Style 1 is the number format "text", so that a phone stays text when its cell is edited. Style 2 is bold, 3 a date and 4 a time. */
const FIXED_PARTS: Record<string, string> = {
  "[Content_Types].xml": `<Types xmlns="${OPEN_XML}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>
<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${TYPE}.worksheet+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${TYPE}.styles+xml"/></Types>`,
  "_rels/.rels": relations(["officeDocument", "xl/workbook.xml"]),
  "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATION}"><sheets><sheet name="firmgraph" sheetId="1" r:id="r0"/></sheets></workbook>`,
  "xl/_rels/workbook.xml.rels": relations(["worksheet", "worksheets/sheet1.xml"], ["styles", "styles.xml"]),
  "xl/styles.xml": `<styleSheet ${MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="5"><xf numFmtId="0"/><xf numFmtId="49" applyNumberFormat="1"/><xf numFmtId="49" fontId="1" applyFont="1"/>
<xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="22" applyNumberFormat="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
};

/** Text is written as text cells, which a spreadsheet neither runs as formulas nor turns into numbers. */
export function xlsxBytes(sheet: Sheet): Readable {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream as Readable;
  for (const [name, xml] of Object.entries(FIXED_PARTS)) zip.addBuffer(Buffer.from(XML_HEAD + xml), name);
  const rows = Readable.from(inChunks(sheetXml(sheet)), { objectMode: false }).on("error", (error) =>
    output.destroy(error),
  );
  output.on("close", () => rows.destroy());
  zip.addReadStream(rows, "xl/worksheets/sheet1.xml");
  zip.end();
  return output;
}

/** In a cell, `_x0020_` stands for a character. That gives a way to write those that XML cannot hold. */
function escapeCell(text: string): string {
  const coded = (unit: string): string => `_x${unit.charCodeAt(0).toString(16).padStart(4, "0").toUpperCase()}_`;
  return escapeXml(text.replace(/_(?=x[\da-f]{4}_)|[^\t\n -\ufffd]/gi, coded));
}

function columnName(index: number): string {
  return (index < 26 ? "" : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function* sheetXml({ columns, decimals = [], types, rows }: Sheet): Generator<string> {
  const names = columns.map((_, index) => columnName(index));
  let line = 0;
  const toCell = (cell: Cell, index: number): string => {
    if (cell === null || cell === "") return "";
    const type = line > 1 && types?.get(columns[index]);
    const isNumber = type === "number" && String(Number(cell)) === cell && Number.isFinite(Number(cell));
    if (typeof cell === "number" || isNumber || (line > 1 && decimals.includes(columns[index])))
      return `<c r="${names[index]}${line}"><v>${cell}</v></c>`;
    const days =
      type === "date" && ISO_DATE.test(cell)
        ? Date.parse(cell.replace(/(?<=:\d\d(\.\d+)?)$/, "Z")) / 86_400_000 + DAYS_TO_1970
        : 0;
    if (days > 0) return `<c r="${names[index]}${line}" s="${days % 1 ? 4 : 3}"><v>${days}</v></c>`;
    if (cell.length > MAX_CELL_CHARACTERS)
      throw unfit(`Row ${line} has a ${columns[index]} of more than ${MAX_CELL_CHARACTERS} characters`);
    return `<c r="${names[index]}${line}" s="${line === 1 ? 2 : 1}" t="inlineStr"><is><t xml:space="preserve">${escapeCell(cell)}</t></is></c>`;
  };
  const toRow = (cells: readonly Cell[]): string => {
    if (++line > MAX_ROWS) throw unfit(`There are more than ${MAX_ROWS} rows`);
    return `<row r="${line}">${cells.map(toCell).join("")}</row>`;
  };
  yield `${XML_HEAD}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>`;
  yield `<sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData>${toRow(columns)}`;
  for (const row of rows) yield toRow(row);
  yield "</sheetData></worksheet>";
}

function unfit(fault: string): FirmgraphError {
  return new FirmgraphError(
    "TOO_LARGE",
    `${fault}, which a sheet cannot hold. Export as CSV or Parquet, or use --split-by.`,
  );
}
